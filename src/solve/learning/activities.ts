/** The variables by their part in recent conflicts (VSIDS), in a heap that knows each one's place. */

/** Each conflict counts this much more than the one before it. */
const GROWTH = 1 / 0.95;
const LARGEST = 1e100;

export class Activities {
  private readonly scores: Float64Array;
  private readonly heap: Int32Array;
  /** −1 for a variable that is not in the heap. */
  private readonly places: Int32Array;
  private size = 0;
  private increment = 1;

  /** The heap starts empty. Variables beyond the known scores have 0. */
  constructor(variableCount: number, known: Float32Array) {
    this.scores = new Float64Array(variableCount);
    this.scores.set(known);
    this.heap = new Int32Array(variableCount);
    this.places = new Int32Array(variableCount).fill(-1);
  }

  /** In units of the next conflict's part. */
  save(): Float32Array {
    const saved = new Float32Array(this.scores.length);
    for (let at = 0; at < saved.length; at++) saved[at] = this.scores[at] / this.increment;
    return saved;
  }

  bump(variable: number): void {
    this.scores[variable] += this.increment;
    if (this.places[variable] >= 0) this.raise(variable, this.places[variable]);
  }

  decay(): void {
    this.increment *= GROWTH;
    if (this.increment < LARGEST) return;
    for (let at = 0; at < this.scores.length; at++) this.scores[at] /= LARGEST;
    this.increment /= LARGEST;
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.raise(variable, this.size++);
  }

  /** Takes out the most active variable; −1 if there is none. */
  pop(): number {
    if (this.size === 0) return -1;
    const { heap, places, scores } = this;
    const best = heap[0];
    const size = --this.size;
    const last = heap[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[last]) break;
      places[(heap[at] = heap[child])] = at;
    }
    places[(heap[at] = last)] = at;
    places[best] = -1;
    return best;
  }

  private raise(variable: number, from: number): void {
    const { heap, places, scores } = this;
    let at = from;
    for (let parent; at > 0 && scores[heap[(parent = (at - 1) >> 1)]] < scores[variable]; at = parent)
      places[(heap[at] = heap[parent])] = at;
    places[(heap[at] = variable)] = at;
  }
}
