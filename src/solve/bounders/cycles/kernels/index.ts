/**
 * The inner loops of cycle-lp.ts, in AssemblyScript, whose names they share. Only instructions whose results the
 * standard fixes are used, so every machine agrees.
 */
export { probe } from "./probe";
export { advance, repair } from "./sweeps";
