/**
 * Keeps a picture's labels readable at any size. As it shrinks they do not: each moves to a free side of its node, or
 * waits for the zoom if there is none. A report embeds the source text of these functions, as it does the behaviour's.
 */

export function labelFittingScript(): string {
  const functions = [attachLabelFitting, fitLabels, makeRoomForRows, growNodes, placesAround, overlap];
  return `${functions.join("\n")}\n${attachLabelFitting.name}(document.querySelector(".report"));`;
}

export function attachLabelFitting(report: HTMLElement): void {
  const pictures = [...report.querySelectorAll<SVGSVGElement>(".frame svg")];
  const observer = new ResizeObserver((entries) => entries.forEach(({ target }) => fitLabels(target as SVGSVGElement)));
  for (const picture of pictures) observer.observe(picture, { box: "border-box" });
  report.addEventListener("highlight", () => pictures.forEach(fitLabels));
}

/** All is worked out in the screen's pixels. */
function fitLabels(picture: SVGSVGElement): void {
  const leastSize = 10;
  const area = picture.getBoundingClientRect();
  if (area.width === 0) return;
  const labels = [...picture.querySelectorAll<SVGTextElement>(".label, .range")];
  for (const element of [picture, ...labels]) {
    for (const name of ["--least", "padding-left", "translate", "visibility"]) element.style.removeProperty(name);
  }
  const scaleNow = (): number => picture.getScreenCTM()?.a || 1;
  const isShrunk = labels.length > 0 && parseFloat(getComputedStyle(labels[0]).fontSize) * scaleNow() < leastSize;
  const isMatrix = picture.classList.contains("matrix");
  picture.style.setProperty("--least", `${leastSize / scaleNow()}px`);
  if (isShrunk && isMatrix) {
    makeRoomForRows(picture, labels);
    picture.style.setProperty("--least", `${leastSize / scaleNow()}px`);
  }
  const scale = scaleNow();
  const nodes = growNodes(picture, scale, isMatrix);

  const chosen = picture.querySelector(".node.outside") ? ".node:not(.outside)" : ".fixed";
  const rank = (label: Element): number => (label.closest(chosen) ? 0 : label.closest(".faded, .outside") ? 2 : 1);
  const queue = isShrunk ? labels.sort((a, b) => rank(a) - rank(b)) : [];
  const taken: DOMRect[] = [];
  for (const [label, box] of queue.map((label) => [label, label.getBoundingClientRect()] as const)) {
    const own = isMatrix ? undefined : nodes.get(label.parentNode);
    const places = own === undefined ? [box] : placesAround(own, box, area);
    const free = places.filter((place) => !taken.some((other) => overlap(place, other)));
    const isClear = (place: DOMRect): boolean => isMatrix || ![...nodes.values()].some((node) => overlap(place, node));
    // What a chosen case singles out is named even at the cost of a node.
    const place = free.find(isClear) ?? (rank(label) === 0 ? free.at(0) : undefined);
    if (place === undefined) {
      label.style.visibility = "hidden";
      continue;
    }
    label.style.translate = `${(place.x - box.x) / scale}px ${(place.y - box.y) / scale}px`;
    taken.push(place);
  }
  const isWhole = taken.length === queue.length && !picture.classList.contains("no-values");
  picture.closest("figure")?.querySelector(".zoom-hint")?.toggleAttribute("hidden", isWhole);
}

/** A matrix has its labels on the left, where they now need more room. */
function makeRoomForRows(picture: SVGSVGElement, labels: readonly Element[]): void {
  const area = picture.getBoundingClientRect();
  const lack = area.left - Math.min(...labels.map((label) => label.getBoundingClientRect().left));
  if (lack <= 0) return;
  // The drawing lies in the middle of what is left, so the space beside it goes first.
  const beside = Math.max(0, area.width - picture.viewBox.baseVal.width * (picture.getScreenCTM()?.a ?? 1));
  picture.style.paddingLeft = `${Math.min(2 * lack, lack + beside / 2) + 8}px`;
}

/** Nodes grow so that their values can be read, as far as they stay apart. Returns where each then lies. */
function growNodes(picture: SVGSVGElement, scale: number, isMatrix: boolean): Map<unknown, DOMRect> {
  const [side, valueSize, wantedSize, leastSize] = [22, 12, 9.5, 7.5];
  const nodes = [...picture.querySelectorAll<SVGGElement>(".node")];
  const centres = nodes.map((node) => node.getScreenCTM() ?? new DOMMatrix());
  let nearest = Infinity;
  centres.forEach((a, at) => {
    for (const b of centres.slice(0, at)) nearest = Math.min(nearest, Math.hypot(a.e - b.e, a.f - b.f));
  });
  const wanted = isMatrix ? 1 : Math.max(1, wantedSize / (valueSize * scale));
  const growth = Math.max(1, Math.min(wanted, nearest / (side * scale)));
  picture.style.setProperty("--growth", String(growth));
  picture.style.setProperty("--wanted-growth", String(wanted));
  picture.classList.toggle("no-values", nodes.length > 0 && growth * valueSize * scale < leastSize);
  return new Map(
    nodes.map((node, at) => {
      const size = side * scale * (node.classList.contains("fixed") ? wanted : growth);
      return [node, new DOMRect(centres[at].e - size / 2, centres[at].f - size / 2, size, size)];
    }),
  );
}

/** On eight sides of the node and within the area, nearest first to where the label is now. */
function placesAround(node: DOMRect, label: DOMRect, area: DOMRect): DOMRect[] {
  const along = (side: number, start: number, size: number, own: number): number =>
    start + (size - own) / 2 + (side * (size + own)) / 2;
  const sides = [-1, 0, 1].flatMap((right) => [-1, 0, 1].flatMap((down) => (right || down ? [[right, down]] : [])));
  const places = sides.map(([right, down]) => {
    const x = Math.max(area.left, Math.min(area.right - label.width, along(right, node.x, node.width, label.width)));
    const y = Math.max(area.top, Math.min(area.bottom - label.height, along(down, node.y, node.height, label.height)));
    return new DOMRect(x, y, label.width, label.height);
  });
  const distance = ({ x, y }: DOMRect): number => Math.hypot(x - label.x, y - label.y);
  return places.filter((place) => !overlap(place, node)).sort((a, b) => distance(a) - distance(b));
}

function overlap(a: DOMRect, b: DOMRect): boolean {
  const depth = (start: "left" | "top", end: "right" | "bottom"): number =>
    Math.min(a[end], b[end]) - Math.max(a[start], b[start]);
  return depth("left", "right") > 0.5 && depth("top", "bottom") > 0.5;
}
