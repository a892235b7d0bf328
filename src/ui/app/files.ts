import { MOST_UPLOAD_MEGABYTES, TOO_LARGE, type Upload } from '../workbench/protocol.js';

const STUDY = /\.(ya?ml|json)$/i;

/** A study comes first, since the others are then the files that it names. */
export async function readFiles(files: File[]): Promise<Upload[]> {
  if (files.reduce((bytes, { size }) => bytes + size, 0) > MOST_UPLOAD_MEGABYTES * 2 ** 20)
    throw new Error(TOO_LARGE);
  const sorted = files.toSorted((a, b) => Number(STUDY.test(b.name)) - Number(STUDY.test(a.name)));
  return Promise.all(sorted.map(async (file) => ({ name: file.name, base64: await toBase64(file) })));
}

export function textFile(name: string, text: string): Promise<Upload[]> {
  return readFiles([new File([text], name)]);
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/yaml' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

function toBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^data:[^,]*,?/, ''));
    reader.onerror = () =>
      reject(new Error(`${file.name} cannot be read. If it is a folder, open the files in it.`));
    reader.readAsDataURL(file);
  });
}
