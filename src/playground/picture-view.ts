/** The report inside the page. A shadow root keeps their style sheets apart. */
import { attachBehaviour, highlight } from "../report/html/behaviour.js";
import { attachLabelFitting } from "../report/html/label-fitting.js";
import { REPORT_STYLE } from "../report/html/style.js";

export interface PictureView {
  draw(html: string): void;
  /** Takes only the header, which now has the bounds and the solution, so that a block chosen meanwhile stays chosen. */
  complete(html: string): void;
}

export function pictureView(host: HTMLElement): PictureView {
  const root = host.attachShadow({ mode: "open" });
  return {
    draw(html) {
      root.innerHTML = `<style>${REPORT_STYLE}</style>${html}`;
      for (const report of root.querySelectorAll("article")) {
        attachBehaviour(report);
        attachLabelFitting(report);
      }
    },
    complete(html) {
      const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
      root.querySelector("header")?.replaceWith(...content.querySelectorAll("header"));
      for (const report of root.querySelectorAll("article")) highlight(report);
    },
  };
}
