// pl1_operators_, as operators.ts describes it. Each operator reads its own arguments, since many are optional.
import type { Arguments } from "../../framework/arguments.ts";
import { rest } from "../../framework/parameters.ts";
import { subroutine } from "../../framework/subroutine.ts";
import { type Operator, OPERATOR_SEGMENT, OPERATORS } from "../operators.ts";
import * as areas from "./areas.ts";
import * as arithmetic from "./arithmetic.ts";
import * as files from "./files.ts";
import * as inquiries from "./inquiries.ts";
import * as transfers from "./transfers.ts";

const BODIES: Record<Operator, (args: Arguments) => Promise<void>> = {
  convert: arithmetic.convert,
  compute: arithmetic.calculate,
  inquire: inquiries.inquire,
  alter: inquiries.alter,
  allocate: areas.allocateBlock,
  free: areas.freeBlock,
  empty: areas.empty,
  copy_area: areas.copy,
  file: files.fileConstant,
  open: files.open,
  close: files.close,
  begin_transfer: transfers.begin,
  position: transfers.position,
  transfer: transfers.transfer,
  transfer_data: transfers.transferData,
  end_transfer: transfers.end,
};

export const OPERATOR_ENTRIES = (Object.keys(OPERATORS) as Operator[]).map((name) =>
  subroutine(`${OPERATOR_SEGMENT}$${name}`, OPERATORS[name].join(", "), { all: rest }, ({ all }) =>
    BODIES[name](all.args),
  ),
);
