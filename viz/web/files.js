// Sending files to Python, and saving those that it sends.

import { html } from "./dom.js";

const PIECE_BYTES = 1_000_000;

/** Send files as one batch. Gives whether all arrived; if not, `tell` has heard why. */
export async function sendFiles(app, files, tell, onProgress = () => {}) {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  if (total > app.maxUploadMb * 1e6) {
    tell(
      `The upload is ${Math.ceil(total / 1e6)} MB, and the limit is ${app.maxUploadMb}. Keep only what is needed.`,
    );
    return false;
  }
  let [sent, isFirst] = [0, true];
  for (const file of files) {
    for (let start = 0; start === 0 || start < file.size; start += PIECE_BYTES) {
      const piece = await file
        .slice(start, start + PIECE_BYTES)
        .arrayBuffer()
        .catch(() => null);
      if (!piece) {
        tell(`${file.name} cannot be read. If it is a folder, choose the files in it.`);
        return false;
      }
      const buffers = piece.byteLength ? [piece] : [];
      if (!(await app.attempt("upload", { name: file.name, is_first: isFirst }, { buffers, tell })))
        return false;
      isFirst = false;
      onProgress((sent += piece.byteLength) / (total || 1));
    }
  }
  return true;
}

export async function saveFile(app, details = {}) {
  const file = await app.attempt("download", details);
  if (!file) return;
  const href = URL.createObjectURL(new Blob([file.content]));
  html("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A place to drop files on, or to choose them from. */
export function dropZone(text, onFiles) {
  const take = (files) => files.length && onFiles([...files]);
  const onchange = () => {
    take(input.files);
    input.value = "";
  };
  const input = html("input", { type: "file", multiple: true, onchange });
  const ondrop = (event) => {
    event.preventDefault();
    take(event.dataTransfer.files);
  };
  return html(
    "label.wr-drop",
    { ondragover: (event) => event.preventDefault(), ondrop },
    input,
    html("b", {}, text),
    " or drop here",
  );
}
