import { expect } from "chai";
import { usePrograms } from "../subroutines/support.ts";

describe("areas in a process", () => {
  const { run, output } = usePrograms({ frames: 16 });

  it("grows the system free area past one segment, and raises storage at its limit", async () => {
    const body = `dcl big (200000) fixed bin based (q), q ptr, storage condition, n fixed bin;
      on storage goto full;
      do n = 0 by 1; allocate big; big (200000) = n; end;
      full: free big; allocate big; call ioa_ ("^d", n);`;
    expect(await output(body)).to.deep.equal(["8"]);
  });

  it("tries again when the on-unit for area has made room", async () => {
    const body = `dcl a area (100), block (60) fixed bin based, (q, r) ptr, area condition;
      on area begin; call ioa_ ("full"); free q -> block; end;
      allocate block in (a) set (q); allocate block in (a) set (r); call ioa_ ("^b ^b", q = null (), r = null ());`;
    expect(await output(body)).to.deep.equal(["full", "1 0"]);
  });

  it("keeps offsets valid in a copy of an area", async () => {
    const body = `dcl a area (100), b area (200), n fixed bin based, o offset, q ptr;
      allocate n in (a) set (q); q -> n = 7; o = offset (q, a); b = a; a = empty ();
      allocate n in (b) set (q); q -> n = 8; call ioa_ ("^d", pointer (o, b) -> n);`;
    expect(await output(body)).to.deep.equal(["7"]);
  });

  it("reports storage that is freed twice, and an area that has been overwritten", async () => {
    const twice = "dcl n fixed bin based, (q, r) ptr; allocate n set (q); r = q; free q -> n; free r -> n;";
    expect((await run(twice)).errors).to.include("The storage to be freed is not allocated.");
    const spoiled = "dcl a area, n fixed bin based, q ptr; addr (a) -> n = 9; allocate n in (a) set (q);";
    expect((await run(spoiled)).errors).to.include("The area has no valid header.");
  });

  it("makes and releases an extensible area by call", async () => {
    const body = `%include area_info;
      dcl 1 mine aligned like area_info, a area based (mine.areap), big (100000) fixed bin based (q), q ptr;
      dcl define_area_ entry (ptr, fixed bin (35)), release_area_ entry (ptr);
      unspec (mine) = ""b; mine.extend = "1"b; mine.size = 1024; mine.areap = null ();
      call define_area_ (addr (mine), code); allocate big in (a);
      call ioa_ ("^d ^b", code, baseno (q) = baseno (mine.areap)); call release_area_ (mine.areap);`;
    expect(await output(body, { type: ["p", "exists segment [process_dir]>*.area"] })).to.deep.equal(["0 0", "false"]);
  });
});
