// The main program of a thread that does one compilation, without pauses. sharing.ts starts it and answers it.

import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import type { Allowance } from "../../compiler/pl1/budget.ts";
import { compile } from "../../compiler/pl1/compile.ts";
import { type Products, productsOf, type Source } from "../../compiler/pl1/products.ts";

export interface ThreadData {
  source: Source;
  allowance: Allowance;
}

/** A request for an include file, which is answered with its text, or the last message. */
export type ThreadMessage = { include: string } | { products: Products };

const { source, allowance } = workerData as ThreadData;
const port = parentPort!;
const send = (message: ThreadMessage): void => port.postMessage(message);

async function readInclude(include: string): Promise<string | undefined> {
  send({ include });
  const [{ text }] = (await once(port, "message")) as [{ text: string | undefined }];
  return text;
}

const compilation = await compile({ ...source, allowance, readInclude, pause: () => undefined });
const products = productsOf(compilation, source.level);
send({ products: { ...products, listing: [...products.listing] } });
