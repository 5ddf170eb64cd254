/** Models that strain the report. */

/** A fan that is submodular once the hub is fixed, and a triangle that hangs from it. */
export const TWO_BLOCKS = `binary hub, x[1..12], a, b
  minimize sum(-x[i]*x[j] for i in 1..12, j in 1..12 if i < j) + sum(hub*x[i] for i in 1..6) - hub*(x[11] + x[12])
    + a*b + a*x[1] + b*x[1]`;

/** Submodular on each face of the hub, which has two cubic terms. */
export const CUBIC_FACES = `binary hub, x[1..12]
  minimize sum(-x[i]*x[j] for i in 1..12, j in 1..12 if i < j) + sum(hub*x[i] for i in 1..6) - hub*(x[11] + x[12])
    - hub*x[7]*x[8] - x[8]*x[9]*x[10]`;

/** Narrow, with a cubic term at every place. */
export const CUBIC_CHAIN = `binary x[1..30]
  minimize sum((2*(i mod 2) - 1)*x[i]*x[i+1]*x[i+2] + x[i]*x[i+2] for i in 1..28)`;

/** 128 faces, over a dense block. */
export const MANY_FACES = `binary h[1..7], x[1..24]
  minimize sum(-x[i]*x[j] for i in 1..24, j in 1..24 if i < j)
    + sum((2*((i*k + (i*i*k*k) mod 11) mod 2) - 1)*h[k]*x[i] for k in 1..7, i in 1..24)`;

/** The odd variables gain by agreeing, and so do the even ones. */
export const TWO_CAMPS = `binary x[1..20]
  minimize sum((2*((i + j) mod 2) - 1)*(2*x[i] - 1)*(2*x[j] - 1) for i in 1..20, j in 1..20 if i < j)`;

/** A ring of five takes two colours, so one pair clashes. */
export const COLOURING = `set C = {"red", "blue"} binary x[1..5, C]
  minimize sum(x[i,c]*x[i mod 5 + 1,c] for i in 1..5, c in C)
  constraint one[i in 1..5]: sum(x[i,c] for c in C) == 1`;

/** A weighted cut of 18 nodes that all meet, linearised by hand. */
export const LINEARISED = `set E = {(i, j) for i in 1..18, j in 1..18 if i < j} binary x[1..18], y[E]
  maximize sum((1 + (i*i*j + j*j) mod 7)*(x[i] + x[j] - 2*y[i,j]) for (i, j) in E)
  constraint first[(i, j) in E]: y[i,j] <= x[i]
  constraint second[(i, j) in E]: y[i,j] <= x[j]
  constraint both[(i, j) in E]: y[i,j] >= x[i] + x[j] - 1`;

/** A ring with chords through these names. */
export function ringOf(names: readonly string[]): string {
  const x = (at: number) => `x["${names[at % names.length]}"]`;
  const terms = names.map((_, at) => `${at + 2}*${x(at)}*${x(at + 1)} - ${x(at)}*${x(at + 3)}`);
  return `set N = {${names.map((name) => `"${name}"`).join(", ")}} binary x[N] minimize ${terms.join(" + ")}`;
}

const LONG = "regional distribution centre of the northern division";
export const LONG_NAMES = Array.from({ length: 8 }, (_, at) => `${LONG} number ${at} beside the ${LONG}`);
export const CHINESE_NAMES = [..."甲乙丙丁戊己庚辛壬癸子丑寅卯辰巳午未"].map(
  (letter) => `华东地区${letter}号物流配送中心`,
);
export const HEBREW_NAMES = ["אבי", "בני", "גלי", "דנה", "הדס", "תל אביב", "سلمى", "ليلى"];

/** A colouring of eight nodes as a QUBO. */
export const PENALTIES = `binary x[1..8, 1..4]
  minimize 90*sum((sum(x[i,c] for c in 1..4) - 1)^2 for i in 1..8)
    + sum((1 + (i*j) mod 3)*x[i,c]*x[j,c] for i in 1..8, j in 1..8, c in 1..4 if i < j)`;

export const MANY_TRIANGLES = `binary x[1..25]
  maximize sum((x[i] xor x[i+1]) + (x[i+1] xor x[i+2]) + (x[i] xor x[i+2]) for i in 1..23 if i mod 2 == 1)`;

/** Five teams in a ring, for five rooms in a row, which can be mirrored. */
export const ROOMS = `binary at[1..5, 1..5]
  minimize sum((s + t*t)*abs(a - b)*at[s,a]*at[t,b] for s in 1..5, t in 1..5, a in 1..5, b in 1..5
    if t == s + 1 or (s == 1 and t == 5))
  constraint housed[t in 1..5]: sum(at[t,a] for a in 1..5) == 1
  constraint filled[a in 1..5]: sum(at[t,a] for t in 1..5) == 1`;

/** A round trip through five towns as a QUBO, whose variables are only numbered. */
export const PENALTY_TOUR = `binary x[0..24] let at(town, step) = x[5*town + step mod 5]
  minimize sum((1 + (a*b + a + b) mod 7)*at(a, s)*at(b, s + 1) for a in 0..4, b in 0..4, s in 0..4 if a != b)
    + 90*sum((sum(at(a, s) for s in 0..4) - 1)^2 + (sum(at(s, a) for s in 0..4) - 1)^2 for a in 0..4)`;

/** Forty, which share no beginning and no end. */
export const MANY_LONG_NAMES = "Aberdeen Birmingham Cardiff Dundee Exeter Falkirk Glasgow Halifax Ipswich Jarrow"
  .split(" ")
  .flatMap((town) =>
    ["central warehouse", "retail park depot", "cold store", "freight terminal"].map((kind) => `${town} ${kind}`),
  );

/** A colour's products make a block, so three blocks lie on each other. */
export const THREE_COLOURS = `set C = {"red", "green", "blue"} binary x[1..5, C]
  minimize sum((i + j)*x[i,c]*x[j,c] for i in 1..2, j in 1..5, c in C if i < j) + sum(x[3,c]*x[4,c] for c in C)
  constraint one[i in 1..5]: sum(x[i,c] for c in C) == 1`;
