/** One sweep of the mixing method on a sparse matrix, with unit vectors of 24 numbers. */

function sumOfLanes(lanes: v128): f32 {
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

const STRIDE: i32 = 96;

function lengthOf(vector: i32): f32 {
  let sum = f32x4.splat(0);
  for (let at: i32 = 0; at < STRIDE; at += 16)
    sum = f32x4.add(sum, f32x4.mul(v128.load(vector + at), v128.load(vector + at)));
  return sqrt<f32>(sumOfLanes(sum));
}

/** g = Σ weights · v[heads], over the arcs from `first` to `end`. */
function gather(g: i32, v: i32, heads: i32, weights: i32, first: i32, end: i32): void {
  let g0 = f32x4.splat(0);
  let g1 = g0;
  let g2 = g0;
  let g3 = g0;
  let g4 = g0;
  let g5 = g0;
  for (let at = 4 * first; at < 4 * end; at += 4) {
    const other = v + STRIDE * load<i32>(heads + at);
    const weight = v128.load32_splat(weights + at);
    g0 = f32x4.add(g0, f32x4.mul(weight, v128.load(other)));
    g1 = f32x4.add(g1, f32x4.mul(weight, v128.load(other, 16)));
    g2 = f32x4.add(g2, f32x4.mul(weight, v128.load(other, 32)));
    g3 = f32x4.add(g3, f32x4.mul(weight, v128.load(other, 48)));
    g4 = f32x4.add(g4, f32x4.mul(weight, v128.load(other, 64)));
    g5 = f32x4.add(g5, f32x4.mul(weight, v128.load(other, 80)));
  }
  v128.store(g, g0);
  v128.store(g, g1, 16);
  v128.store(g, g2, 32);
  v128.store(g, g3, 48);
  v128.store(g, g4, 64);
  v128.store(g, g5, 80);
}

/** Each v_i goes `step` times the way to −g_i / ‖g_i‖, and back to the sphere. `norms` gets ‖g_i‖; `g` is room for one vector. */
export function mix(v: i32, norms: i32, g: i32, starts: i32, heads: i32, weights: i32, size: i32, step: f32): void {
  const stays = f32x4.splat(1 - step);
  // Adding and taking away a small number flushes tiny entries to 0: subnormal products are slow.
  const small = f32x4.splat(1e-5);
  for (let i: i32 = 0, own = v; i < size; i++, own += STRIDE) {
    inline.always(gather(g, v, heads, weights, load<i32>(starts + 4 * i), load<i32>(starts + 4 * i, 4)));
    const norm = inline.always(lengthOf(g));
    store<f32>(norms + 4 * i, norm);
    if (norm < 1e-15) continue;
    const pull = f32x4.splat(step / norm);
    for (let at: i32 = 0; at < STRIDE; at += 16)
      v128.store(g + at, f32x4.sub(f32x4.mul(stays, v128.load(own + at)), f32x4.mul(pull, v128.load(g + at))));
    const shrink = f32x4.splat(1 / inline.always(lengthOf(g)));
    for (let at: i32 = 0; at < STRIDE; at += 16)
      v128.store(own + at, f32x4.sub(f32x4.add(f32x4.mul(shrink, v128.load(g + at)), small), small));
  }
}
