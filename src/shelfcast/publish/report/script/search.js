const wordsOf = (text) =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().split(/[\s/()]+/).filter(Boolean);

// From the strictest. A looser one is used only if it finds nothing, so "Menswear" is never "Womenswear".
const FITS = [
  (word, typed) => word === typed,
  (word, typed) => word.startsWith(typed),
  (word, typed) => word.includes(typed),
];

export function matching(items, text, textOf) {
  const typed = wordsOf(text);
  if (!typed.length) return items;
  const words = items.map((item) => wordsOf(textOf(item)));
  const fits = typed.map((part) => FITS.find((fit) => words.some((own) => own.some((word) => fit(word, part)))));
  return items.filter((_, at) => typed.every((part, place) => words[at].some((word) => fits[place]?.(word, part))));
}
