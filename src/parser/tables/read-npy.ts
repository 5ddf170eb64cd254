/** Reads a matrix as `numpy.save` writes it: a magic word, a header in Python's notation, and the bare numbers. */
import { fail } from "../../model/diagnostics.js";
import { checkCellCount } from "./cells.js";
import { asPrinted } from "./float32.js";
import type { Matrix } from "./table.js";

type ReadCell = (view: DataView, at: number, isLittle: boolean) => number | bigint;

const READERS: Readonly<Record<string, ReadCell | undefined>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u8: (view, at, isLittle) => view.getBigUint64(at, isLittle),
  i8: (view, at, isLittle) => view.getBigInt64(at, isLittle),
  f4: (view, at, isLittle) => asPrinted(view.getFloat32(at, isLittle)),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

export function isNpy(content: string | Uint8Array): content is Uint8Array & { readonly 0: 0x93 } {
  return typeof content !== "string" && String.fromCharCode(...content.subarray(0, 6)) === "\x93NUMPY";
}

/** A vector is one column, as `numpy.savetxt` writes it. */
export function readNpy(bytes: Uint8Array, file: string): Matrix {
  const refuse = (message: string, hint?: string): never => fail("input", { file, code: "bad-npy", message, hint });
  if (bytes.length < 12) refuse("the file is cut off");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const [, order, type = ""] = /'descr':\s*'([<>|=])(\w\d)'/.exec(header) ?? [];
  const read = READERS[type] ?? refuse("the array does not hold plain numbers", "save it with astype(float)");
  const shape = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (shape.length !== 1 && shape.length !== 2) refuse(`a matrix has 2 dimensions, but this array has ${shape.length}`);
  const [rowCount, columnCount = 1] = shape;
  const count = rowCount * columnCount;
  if (!(count > 0)) refuse("the file holds no numbers");
  checkCellCount(count, { file });
  const size = Number(type[1]);
  if (start + count * size > bytes.length) refuse("the file is cut off");

  const isByColumns = /'fortran_order':\s*True/.test(header);
  const values = new Float64Array(count);
  const longDecimals: (string | undefined)[] = [];
  for (let i = 0, index = 0; i < rowCount; i++) {
    for (let j = 0; j < columnCount; j++, index++) {
      const cell = read(view, start + size * (isByColumns ? j * rowCount + i : index), order !== ">");
      const value = (values[index] = Number(cell) + 0);
      if (!Number.isFinite(value)) refuse(`row ${i + 1}, column ${j + 1}: ${value} is not a finite number`);
      if (typeof cell === "bigint" && !Number.isSafeInteger(value)) longDecimals[index] = String(cell);
    }
  }
  return { values, longDecimals, rowCount, columnCount, line: 1, warnings: [] };
}
