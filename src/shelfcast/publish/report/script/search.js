// Accents and apostrophes are dropped, and all other punctuation divides words.
const wordsOf = (text) => text.normalize("NFKD").replace(/[\p{M}'’]/gu, "").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

const WHOLE = 0, START = 1, INSIDE = 2, NONE = Infinity;
const fitOf = (word, typed) => (word === typed ? WHOLE : word.startsWith(typed) ? START : word.includes(typed) ? INSIDE : NONE);

// Lower is better: the loosest fit of any typed word, then the words being out of order, then there being others.
function rankOf(words, typed) {
  const fits = typed.map((part) => words.map((word) => fitOf(word, part)));
  const best = fits.map((each) => Math.min(...each));
  const places = fits.map((each, at) => each.indexOf(best[at]));
  const isInOrder = places.every((place, at) => !at || place > places[at - 1]);
  const isExact = words.join(" ") === typed.join(" ");
  return { fit: Math.max(...best), order: isExact ? 0 : isInOrder ? 1 : 2 };
}

// The best matches first. A match inside a word counts only if there is no other, so "Menswear" is never "Womenswear".
export function matching(items, text, textOf) {
  const typed = wordsOf(text);
  if (!typed.length) return items;
  const ranked = items.map((item) => ({ item, ...rankOf(wordsOf(textOf(item)), typed) }));
  const loosest = ranked.some(({ fit }) => fit <= START) ? START : INSIDE;
  return ranked.filter(({ fit }) => fit <= loosest).sort((a, b) => a.fit - b.fit || a.order - b.order).map(({ item }) => item);
}
