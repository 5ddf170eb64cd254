/** Cholesky's factorisation A = LLᵀ in double precision, row by row. Only lower triangles are read. */

function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function dot(x: i32, y: i32, count: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  const end = 8 * count;
  let at: i32 = 0;
  for (; at + 32 <= end; at += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    second = f64x2.add(second, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  let sum = sumOfLanes(f64x2.add(first, second));
  for (; at < end; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** Entries `start` to `end` of the solution of Lx = b, where x is 0 before `first`. Returns x · x up to there. */
function substitute(x: i32, factor: i32, b: i32, size: i32, first: i32, start: i32, end: i32): f64 {
  for (let j = start; j < end; j++) {
    const row = factor + 8 * size * j;
    const known = inline.always(dot(x + 8 * first, row + 8 * first, j - first));
    store<f64>(x + 8 * j, (load<f64>(b + 8 * j) - known) / load<f64>(row + 8 * j));
  }
  return dot(x + 8 * first, x + 8 * first, end - first);
}

/** Solves Lx = b, where b is 0 before entry `first`. Returns x · x. */
export function solveLower(x: i32, factor: i32, b: i32, size: i32, first: i32): f64 {
  return substitute(x, factor, b, size, first, first, size);
}

/** The first `count` entries of four consecutive rows of L, which share each row that they read. They must start as 0. */
function substituteFour(x: i32, factor: i32, b: i32, stride: i32, count: i32): void {
  const x1 = x + stride;
  const x2 = x1 + stride;
  const x3 = x2 + stride;
  for (let end = 0, row = factor; end < 8 * count; end += 8, row += stride) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let at = 0; at < end; at += 16) {
      const entries = v128.load(row + at);
      s0 = f64x2.add(s0, f64x2.mul(entries, v128.load(x + at)));
      s1 = f64x2.add(s1, f64x2.mul(entries, v128.load(x1 + at)));
      s2 = f64x2.add(s2, f64x2.mul(entries, v128.load(x2 + at)));
      s3 = f64x2.add(s3, f64x2.mul(entries, v128.load(x3 + at)));
    }
    const pivot = load<f64>(row + end);
    store<f64>(x + end, (load<f64>(b + end) - sumOfLanes(s0)) / pivot);
    store<f64>(x1 + end, (load<f64>(b + stride + end) - sumOfLanes(s1)) / pivot);
    store<f64>(x2 + end, (load<f64>(b + 2 * stride + end) - sumOfLanes(s2)) / pivot);
    store<f64>(x3 + end, (load<f64>(b + 3 * stride + end) - sumOfLanes(s3)) / pivot);
  }
}

/** Factorises matrix + shift·I. Returns the number of rows before the first pivot that is not positive. */
export function factorise(factor: i32, matrix: i32, size: i32, shift: f64): i32 {
  const stride = 8 * size;
  for (let i = 0, done = 0; i < size; i++) {
    const row = stride * i;
    if (i % 4 === 0) {
      done = i + 4 <= size ? i : 0;
      if (done > 0) memory.fill(factor + row, 0, 4 * stride);
      substituteFour(factor + row, factor, matrix + row, stride, done);
    }
    const squares = substitute(factor + row, factor, matrix + row, size, 0, done, i);
    const pivot = load<f64>(matrix + row + 8 * i) + shift - squares;
    if (!(pivot > 0)) return i;
    store<f64>(factor + row + 8 * i, sqrt<f64>(pivot));
  }
  return size;
}
