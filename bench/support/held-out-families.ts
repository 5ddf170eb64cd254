/**
 * Twelve seeded families that are set aside to judge the solver: whoever tunes it should not read on.
 * Each is an everyday model written the natural way, with products of binaries, and has a solution by construction.
 */
import { randomSource, type Random } from "../../test/support/random-models.js";
import type { Model } from "./benchmark.js";
import { generated } from "./models.js";

interface Family {
  readonly sense: "min" | "max";
  readonly size: number;
  write(size: number, random: Random): string;
}

type Place = readonly [x: number, y: number];

const FAMILIES: Record<string, Family> = {
  "congested routing": { sense: "min", size: 14, write: congestedRouting },
  "machine loading": { sense: "min", size: 40, write: machineLoading },
  "wind farm": { sense: "max", size: 9, write: windFarm },
  "exam timetable": { sense: "min", size: 22, write: examTimetable },
  "workshop tables": { sense: "max", size: 12, write: workshopTables },
  "search teams": { sense: "min", size: 28, write: searchTeams },
  "cable tree": { sense: "min", size: 90, write: cableTree },
  "resource levelling": { sense: "min", size: 22, write: resourceLevelling },
  "operating rooms": { sense: "max", size: 24, write: operatingRooms },
  tomography: { sense: "min", size: 18, write: tomography },
  "role mining": { sense: "min", size: 11, write: roleMining },
  "contact maps": { sense: "max", size: 26, write: contactMaps },
};

export const heldOutModels = (): Model[] =>
  Object.entries(FAMILIES).map(([name, { sense, size, write }], seed) => ({
    ...generated(`${name} ${size}`, "dsm", () => write(size, randomSource(seed))),
    sense,
  }));

/** Counts from 1, as the language does. */
const listOf = <T>(count: number, make: (at: number) => T): T[] =>
  Array.from({ length: count }, (_, at) => make(at + 1));
const pairsOf = (count: number): number[][] => listOf(count, (j) => listOf(j - 1, (i) => [i, j])).flat();
const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const list = (values: unknown): string => JSON.stringify(values);
const tuples = (rows: readonly number[][]): string => `{${rows.map((row) => `(${row.join(", ")})`).join(", ")}}`;
const distance = ([x, y]: Place, [u, v]: Place): number => Math.hypot(x - u, y - v);

/** Streams cross a grid of two-way links, each on one path. A link holds what some random direct paths need, or more. */
function congestedRouting(streams: number, random: Random): string {
  const side = 5;
  const nodeAt = (row: number, column: number): number => (row - 1) * side + column;
  const planted = new Map<string, number>();
  const demands = listOf(streams, () => {
    const [rows, columns] = [random.sample(side, 2), random.sample(side, 2)];
    const volume = random.int(2, 9);
    let [row, column] = [rows[0], columns[0]];
    while (row !== rows[1] || column !== columns[1]) {
      const from = nodeAt(row, column);
      if (column === columns[1] || (row !== rows[1] && random.real() < 0.5)) row += Math.sign(rows[1] - row);
      else column += Math.sign(columns[1] - column);
      const link = String([from, nodeAt(row, column)].sort((a, b) => a - b));
      planted.set(link, (planted.get(link) ?? 0) + volume);
    }
    return { from: nodeAt(rows[0], columns[0]), to: nodeAt(row, column), volume };
  });
  const links = pairsOf(side ** 2)
    .filter(([i, j]) => j === i + side || (j === i + 1 && i % side !== 0))
    .map((ends) => [...ends, random.int(1, 4), Math.max(random.int(10, 16), planted.get(String(ends)) ?? 0)]);
  return `# Route each stream on one path. A link's delay grows with the square of its load.
set Nodes = 1..${side ** 2}
set Streams = 1..${streams}
set Links = ${tuples(links)}
set Arcs = {(i, j) for (i, j, delay, capacity) in Links} union {(j, i) for (i, j, delay, capacity) in Links}
param source = ${list(demands.map(({ from }) => from))}
param sink = ${list(demands.map(({ to }) => to))}
param volume = ${list(demands.map(({ volume }) => volume))}
binary uses[Streams, Arcs]
let load(i, j) = sum(volume[s]*(uses[s, i, j] + uses[s, j, i]) for s in Streams)
minimize sum(delay*load(i, j)^2 for (i, j, delay, capacity) in Links)
constraint path[s in Streams, v in Nodes]:
  sum(uses[s, i, j] for (i, j) in Arcs if i == v) - sum(uses[s, i, j] for (i, j) in Arcs if j == v)
  == (if v == source[s] then 1 else if v == sink[s] then -1 else 0)
constraint fits[(i, j, delay, capacity) in Links]: load(i, j) <= capacity
`;
}

function machineLoading(jobs: number, random: Random): string {
  const machines = 5;
  const time = listOf(jobs, () => random.int(10, 60)).map((work) => listOf(machines, () => work + random.int(0, 20)));
  return `# Give each job a machine, for the least weighted completion time. Each machine follows Smith's rule.
set Jobs = 1..${jobs}
set Machines = 1..${machines}
param time = ${list(time)}
param weight = ${list(listOf(jobs, () => random.int(1, 10)))}
binary on[Jobs, Machines]
minimize sum(weight[j]*time[j, m]*on[j, m] for j in Jobs, m in Machines)
  + sum(min(weight[j]*time[i, m], weight[i]*time[j, m])*on[i, m]*on[j, m] for i in Jobs, j in Jobs, m in Machines if i < j)
constraint one[j in Jobs]: sum(on[j, m] for m in Machines) == 1
`;
}

function windFarm(side: number, random: Random): string {
  const sites = listOf(side, (x) =>
    listOf(side, (y): Place => [x + 0.6 * random.real(), y + 0.6 * random.real()]),
  ).flat();
  // The wind comes mostly from the west, and a wake fades with the distance.
  const wake = sites.map((at) =>
    sites.map((from) => {
      const apart = distance(at, from);
      return apart === 0 ? 0 : Math.floor((300 * (1 + (0.8 * (at[0] - from[0])) / apart)) / (1 + apart) ** 2);
    }),
  );
  const close = pairsOf(sites.length).filter(([i, j]) => distance(sites[i - 1], sites[j - 1]) < 1.2);
  return `# Place turbines for the most output. They keep their distance, and none may stand in too much turbulence.
set Sites = 1..${sites.length}
set Close = ${tuples(close)}
param output = ${list(sites.map(() => random.int(400, 520)))}
param wake = ${list(wake)}
binary build[Sites]
let loss(i) = build[i]*sum(wake[i, j]*build[j] for j in Sites)
maximize sum(output[i]*build[i] - loss(i) for i in Sites)
constraint apart[(i, j) in Close]: build[i] + build[j] <= 1
constraint fatigue[i in Sites]: loss(i) <= 220
`;
}

function examTimetable(exams: number, random: Random): string {
  const periods = 6;
  const plantedPeriod = (exam: number): number => exam % periods;
  const shared = pairsOf(exams)
    .filter(([i, j]) => plantedPeriod(i) !== plantedPeriod(j) && random.real() < 0.35)
    .map((pair) => [...pair, random.int(1, 20)]);
  const entrants = listOf(exams, (exam) =>
    total([random.int(5, 40), ...shared.map(([i, j, students]) => (i === exam || j === exam ? students : 0))]),
  );
  const seated = listOf(periods, (p) => total(entrants.filter((_, at) => plantedPeriod(at + 1) === p - 1)));
  return `# Give each exam a period with enough seats. No student sits two at once, and all would like days between them.
set Exams = 1..${exams}
set Periods = 1..${periods}
set Shared = ${tuples(shared)}
param entrants = ${list(entrants)}
binary at[Exams, Periods]
minimize sum(students*2^(5 - abs(p - q))*at[i, p]*at[j, q] for (i, j, students) in Shared, p in Periods, q in Periods if p != q)
constraint one[e in Exams]: sum(at[e, p] for p in Periods) == 1
constraint clash[(i, j, students) in Shared, p in Periods]: at[i, p] + at[j, p] <= 1
constraint seats[p in Periods]: sum(entrants[e]*at[e, p] for e in Exams) <= ${Math.max(...seated)}
`;
}

function workshopTables(guests: number, random: Random): string {
  const interests = pairsOf(guests)
    .filter(() => random.real() < 0.7)
    .map((pair) => [...pair, random.int(1, 20)]);
  return `# Seat the guests at tables of four in two rounds. A meeting is worth something only the first time.
set Guests = 1..${guests}
set Tables = 1..${guests / 4}
set Rounds = 1..2
set Interests = ${tuples(interests)}
binary sits[Guests, Rounds, Tables]
let meet(i, j, r) = sum(sits[i, r, t]*sits[j, r, t] for t in Tables)
maximize sum(worth*(meet(i, j, 1) + meet(i, j, 2) - meet(i, j, 1)*meet(i, j, 2)) for (i, j, worth) in Interests)
constraint one[g in Guests, r in Rounds]: sum(sits[g, r, t] for t in Tables) == 1
constraint full[r in Rounds, t in Tables]: sum(sits[g, r, t] for g in Guests) == 4
`;
}

function searchTeams(teams: number, random: Random): string {
  const sectors = teams;
  const reach = listOf(sectors, (sector) =>
    random.sample(teams, 6).map((team) => [team, sector, random.int(3, 8) / 10, random.int(2, 6)]),
  ).flat();
  return `# Send teams to sectors within their hours, so that the least is missed. Teams find things independently.
set Teams = 1..${teams}
set Sectors = 1..${sectors}
set Reach = ${tuples(reach)}
param stake = ${list(listOf(sectors, () => random.int(20, 100)))}
binary sent[{(t, s) for (t, s, chance, hours) in Reach}]
minimize sum(stake[a]*prod(1 - chance*sent[t, s] for (t, s, chance, hours) in Reach if s == a) for a in Sectors)
constraint shift[b in Teams]: sum(hours*sent[t, s] for (t, s, chance, hours) in Reach if t == b) <= 9
`;
}

/** A cable leads nearer to the station, so there is no cycle. The shortest of each site's cables are always allowed together. */
function cableTree(sites: number, random: Random): string {
  const station: Place = [0, 0];
  const places = [station, ...listOf(sites - 1, (): Place => [random.int(-500, 500), random.int(-500, 500)])].sort(
    (a, b) => distance(a, station) - distance(b, station),
  );
  const cables = places.flatMap((start, from) =>
    places
      .slice(0, from)
      .map((end, to) => ({ from, to, start, end, length: distance(start, end) }))
      .sort((a, b) => a.length - b.length)
      .slice(0, 6)
      .map((cable, rank) => ({ ...cable, isShortest: rank === 0 })),
  );
  const turn = ([x, y]: Place, [u, v]: Place, [p, q]: Place): number => (u - x) * (q - y) - (v - y) * (p - x);
  const heading = ([x, y]: Place, [u, v]: Place): number => Math.atan2(v - y, u - x);
  const [crossings, bends, trenches]: number[][][] = [[], [], []];
  for (const [e, f] of pairsOf(cables.length)) {
    const [a, b] = [cables[e - 1], cables[f - 1]];
    const straddles = (one: typeof a, other: typeof a): boolean =>
      turn(one.start, one.end, other.start) * turn(one.start, one.end, other.end) < 0;
    const alignment = Math.cos(heading(a.start, a.end) - heading(b.start, b.end));
    if (straddles(a, b) && straddles(b, a) && !(a.isShortest && b.isShortest)) crossings.push([e, f]);
    if (b.to === a.from) bends.push([e, f, Math.round(120 * (1 - alignment))]);
    if (b.to === a.to && alignment > 0.5)
      trenches.push([e, f, Math.round(0.6 * alignment * Math.min(a.length, b.length))]);
  }
  const planted = places.map((_, site) => cables.filter(({ to, isShortest }) => isShortest && to === site).length);
  return `# Link every site to the station by a tree. Cables may not cross, bends cost, and neighbours share a trench.
set Sites = 0..${sites - 1}
set Cables = 1..${cables.length}
param start = ${list(cables.map(({ from }) => from))}
param finish = ${list(cables.map(({ to }) => to))}
param length = ${list(cables.map(({ length }) => Math.round(length)))}
param ports[Sites] = ${list(planted.map((count) => Math.max(2, count)))}
set Crossings = ${tuples(crossings)}
set Bends = ${tuples(bends)}
set Trenches = ${tuples(trenches)}
binary laid[Cables]
minimize sum(length[c]*laid[c] for c in Cables) + sum(cost*laid[e]*laid[f] for (e, f, cost) in Bends)
  - sum(saving*laid[e]*laid[f] for (e, f, saving) in Trenches)
constraint linked[s in Sites if s > 0]: sum(laid[c] for c in Cables if start[c] == s) == 1
constraint plugged[s in Sites]: sum(laid[c] for c in Cables if finish[c] == s) <= ports[s]
constraint clear[(e, f) in Crossings]: laid[e]*laid[f] == 0
`;
}

function resourceLevelling(tasks: number, random: Random): string {
  const weeks = 24;
  const duration = listOf(tasks, () => random.int(2, 6));
  const planted = duration.map((length) => random.int(1, weeks - length + 1));
  const order = pairsOf(tasks)
    .flatMap(([i, j]) => [
      [i, j],
      [j, i],
    ])
    .filter(([i, j]) => planted[i - 1] + duration[i - 1] <= planted[j - 1] && random.real() < 0.25);
  return `# Start each task within its window and after those that it needs, so that two trades are evenly busy.
set Tasks = 1..${tasks}
set Weeks = 1..${weeks}
set Before = ${tuples(order)}
param duration = ${list(duration)}
param earliest = ${list(planted.map((week) => Math.max(1, week - random.int(1, 6))))}
param latest = ${list(planted.map((week, at) => Math.min(weeks - duration[at] + 1, week + random.int(1, 6))))}
param crew = ${list(listOf(tasks, () => listOf(2, () => random.int(0, 7))))}
set Window[j in Tasks] = earliest[j]..latest[j]
binary starts[j in Tasks, w in Window[j]]
let start(j) = sum(w*starts[j, w] for w in Window[j])
let busy(k, t) = sum(crew[j, k]*starts[j, w] for j in Tasks, w in Window[j] if w <= t and t < w + duration[j])
minimize sum(busy(k, t)^2 for k in 1..2, t in Weeks)
constraint once[j in Tasks]: sum(starts[j, w] for w in Window[j]) == 1
constraint after[(i, j) in Before]: start(i) + duration[i] <= start(j)
`;
}

function operatingRooms(cases: number, random: Random): string {
  const mean = listOf(cases, () => random.int(8, 36));
  return `# Fill like rooms with urgent cases. Each day must end on time with two standard deviations to spare.
set Cases = 1..${cases}
set Rooms = 1..4
param day = 96
param mean = ${list(mean)}
param variance = ${list(mean.map((time) => Math.round((time * (0.1 + 0.25 * random.real())) ** 2)))}
param urgency = ${list(mean.map((time) => 2 * time + random.int(0, 30)))}
binary booked[Cases, Rooms]
let spare(r) = day - sum(mean[c]*booked[c, r] for c in Cases)
maximize sum(urgency[c]*booked[c, r] for c in Cases, r in Rooms)
constraint once[c in Cases]: sum(booked[c, r] for r in Rooms) <= 1
constraint fits[r in Rooms]: spare(r) >= 0
constraint safe[r in Rooms]: 4*sum(variance[c]*booked[c, r] for c in Cases) <= spare(r)^2
`;
}

function tomography(side: number, random: Random): string {
  const grains = listOf(side / 2, () => ({
    centre: [random.int(1, side), random.int(1, side)] as const,
    radius: 1.5 + 2 * random.real(),
  }));
  const image = listOf(side, (i) =>
    listOf(side, (j) => Number(grains.some(({ centre, radius }) => distance(centre, [i, j]) <= radius))),
  );
  return `# Find the image with the shortest outline that has the measured sums along its rows and columns.
param n = ${side}
param across = ${list(image.map(total))}
param down = ${list(listOf(side, (j) => total(image.map((row) => row[j - 1]))))}
binary solid[1..n, 1..n]
minimize sum((solid[i, j] - solid[i, j + 1])^2 + (solid[j, i] - solid[j + 1, i])^2 for i in 1..n, j in 1..n - 1)
constraint row[i in 1..n]: sum(solid[i, j] for j in 1..n) == across[i]
constraint column[j in 1..n]: sum(solid[i, j] for i in 1..n) == down[j]
`;
}

function roleMining(users: number, random: Random): string {
  const rights = users + 2;
  const jobs = listOf(5, () => random.sample(rights, 4));
  const access = listOf(users, () => {
    const held = random.sample(jobs.length, 2).flatMap((job) => jobs[job - 1]);
    return listOf(rights, (right) => Number(held.includes(right) !== random.real() < 0.1));
  });
  return `# Define three roles and hand them out, so that the fewest rights differ from those that users have today.
set Users = 1..${users}
set Rights = 1..${rights}
set Roles = 1..3
param access = ${list(access)}
binary holds[Users, Roles], grants[Roles, Rights]
let denied(u, p) = prod(1 - holds[u, r]*grants[r, p] for r in Roles)
minimize sum(if access[u, p] == 1 then denied(u, p) else 1 - denied(u, p) for u in Users, p in Rights)
`;
}

function contactMaps(residues: number, random: Random): string {
  const contacts = (): number[][] =>
    pairsOf(residues).filter(([i, j]) => j - i >= 2 && random.real() < (j - i <= 4 ? 0.35 : 0.1));
  return `# Align two proteins in order, within a band, so that they share the most contacts.
set V = 1..${residues}
set First = ${tuples(contacts())}
set Second = ${tuples(contacts())}
set Band = {(i, k) for i in V, k in V if abs(i - k) <= 5}
binary aligned[Band]
maximize sum(aligned[i, k]*aligned[j, l] for (i, j) in First, (k, l) in Second if (i, k) in Band and (j, l) in Band)
constraint first[a in V]: sum(aligned[i, k] for (i, k) in Band if i == a) <= 1
constraint second[b in V]: sum(aligned[i, k] for (i, k) in Band if k == b) <= 1
constraint ordered[(i, k) in Band, (j, l) in Band if i < j and k > l]: aligned[i, k] + aligned[j, l] <= 1
`;
}
