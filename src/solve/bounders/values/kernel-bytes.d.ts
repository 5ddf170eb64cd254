/** The compiled kernels, in base 64. scripts/kernels.ts writes the module, for the build and for the tests. */
declare const bytes: string;
export default bytes;
