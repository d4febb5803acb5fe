// Uploads and downloads, one at a time, each with a line that shows its progress and then its outcome.
import { byId, element } from "./dom.ts";

const SUCCESS_SHOWN_MILLISECONDS = 6000;

interface Transfer {
  method: "GET" | "PUT";
  path: string;
  file?: File;
}

class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export class Transfers {
  private readonly token: () => string;
  private queue: Promise<void> = Promise.resolve();

  constructor(token: () => string) {
    this.token = token;
  }

  upload(file: File): void {
    const transfer: Transfer = { method: "PUT", path: file.name, file };
    this.show(`Uploading ${file.name}`, async (bar, signal) => {
      const reply = await this.send(transfer, "", bar, signal).catch((error: unknown) => {
        const exists = error instanceof Refusal && error.status === 409;
        if (!exists || !confirm(`${file.name} already exists. Replace its contents?`)) throw error;
        return this.send(transfer, "&replace", bar, signal);
      });
      return `Uploaded ${await reply.text()}`;
    });
  }

  download(path: string): void {
    this.show(`Downloading ${path}`, async (bar, signal) => {
      const link = element("a");
      link.href = URL.createObjectURL(await this.send({ method: "GET", path }, "", bar, signal));
      link.download = path.split(/[<>]/).at(-1) ?? path;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), SUCCESS_SHOWN_MILLISECONDS);
      return `Downloaded ${path}`;
    });
  }

  /** The files in the working directory, or none if it cannot be listed. */
  async names(): Promise<string[]> {
    const reply = await fetch("files", { headers: { Authorization: `Bearer ${this.token()}` } }).catch(() => undefined);
    return reply?.ok ? ((await reply.json()) as string[]) : [];
  }

  private show(title: string, work: (bar: HTMLProgressElement, signal: AbortSignal) => Promise<string>): void {
    const [label, button, bar] = [element("span", title), element("button", "Cancel"), element("progress")];
    const line = element("li", label, button, bar);
    const cancel = new AbortController();
    bar.ariaLabel = title;
    button.addEventListener("click", () => {
      cancel.abort();
      line.remove();
    });
    byId("transfers").append(line);

    this.queue = this.queue.then(async () => {
      if (cancel.signal.aborted) return;
      try {
        label.textContent = await work(bar, cancel.signal);
        line.className = "done";
        setTimeout(() => line.remove(), SUCCESS_SHOWN_MILLISECONDS);
      } catch (error) {
        label.textContent = `${title} failed.\n${(error as Error).message}`;
        line.className = "failed";
      }
      bar.remove();
      button.textContent = "Close";
    });
  }

  /** XMLHttpRequest, because fetch cannot tell how much of an upload has left. */
  private send(transfer: Transfer, query: string, bar: HTMLProgressElement, signal: AbortSignal): Promise<Blob> {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open(transfer.method, `file?path=${encodeURIComponent(transfer.path)}${query}`);
      request.setRequestHeader("Authorization", `Bearer ${this.token()}`);
      request.responseType = "blob";
      (transfer.file ? request.upload : request).onprogress = ({ loaded, total }) => {
        if (total > 0) bar.value = loaded / total;
      };
      request.onloadend = () => {
        const { status, response } = request as { status: number; response: Blob };
        if (status === 200) resolve(response);
        else if (status === 0) reject(new Error("It was interrupted, or is a folder. Nothing was changed."));
        else response.text().then((reason) => reject(new Refusal(status, reason)), reject);
      };
      signal.addEventListener("abort", () => request.abort());
      request.send(transfer.file);
    });
  }
}

/** Connects the Upload and Download buttons, and dropping files on the page. */
export function offerTransfers(transfers: Transfers, afterwards: () => void): void {
  const uploadAll = (files: FileList | null | undefined): void => {
    for (const file of files ?? []) transfers.upload(file);
    afterwards();
  };

  const picker = byId<HTMLInputElement>("file-picker");
  byId("upload").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    uploadAll(picker.files);
    picker.value = "";
  });

  const [desk, target] = [byId("desk"), byId("drop-target")];
  desk.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    target.hidden = false;
  });
  desk.addEventListener("dragleave", () => (target.hidden = true));
  desk.addEventListener("drop", (event) => {
    event.preventDefault();
    target.hidden = true;
    uploadAll(event.dataTransfer?.files);
  });

  const [dialog, path] = [byId<HTMLDialogElement>("download-dialog"), byId<HTMLInputElement>("download-path")];
  byId("download").addEventListener("click", () => {
    path.value = "";
    dialog.showModal();
    void transfers.names().then((names) => byId("download-names").replaceChildren(...names.map((n) => new Option(n))));
  });
  byId("download-form").addEventListener("submit", () => transfers.download(path.value.trim()));
  byId("download-cancel").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", afterwards);
}
