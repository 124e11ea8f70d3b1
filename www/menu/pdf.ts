/** An exported figure as a PDF of its own size, with vectors and an embedded font. */

import { jsPDF } from "jspdf";
import { svg2pdf } from "svg2pdf.js";
import font from "../generated/print.ttf?inline";

/** svg2pdf knows only the fonts that it is given, and few ways to align or outline text. */
function simplify(svg: Element): void {
  svg.setAttribute("font-family", "Inter");
  for (const text of svg.querySelectorAll("text")) {
    text.setAttribute("font-family", "Inter");
    text.setAttribute("stroke", "none");
    const isCentred =
      text.getAttribute("dominant-baseline") === "central" || text.getAttribute("dy") === "0.5ex";
    if (isCentred) text.setAttribute("dy", "0.35em");
    text.removeAttribute("dominant-baseline");
  }
  for (const element of svg.querySelectorAll("[font-weight]")) element.removeAttribute("font-weight");
}

export async function pdfOf(svg: Element): Promise<Blob> {
  const [width = 0, height = 0] = ["width", "height"].map((side) => {
    const length = svg.getAttribute(side) ?? "";
    return Number.parseFloat(length) * (length.endsWith("mm") ? 72 / 25.4 : 72 / 96);
  });
  const pdf = new jsPDF({
    unit: "pt",
    format: [width, height],
    orientation: width > height ? "landscape" : "portrait",
    compress: true,
    putOnlyUsedFonts: true,
  });
  pdf.addFileToVFS("Inter.ttf", font.slice(font.indexOf(",") + 1));
  pdf.addFont("Inter.ttf", "Inter", "normal");
  simplify(svg);
  await svg2pdf(svg, pdf, { width, height });
  return pdf.output("blob");
}
