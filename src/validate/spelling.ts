/** The fewest insertions, deletions and substitutions that turn one word into the other. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length }, (_, column) => column + 1);
  let distance = to.length;
  for (let line = 0; line < from.length; line++) {
    let diagonal = line;
    distance = line + 1;
    row = row.map((above, column) => {
      distance = Math.min(above + 1, distance + 1, diagonal + (from[line] === to[column] ? 0 : 1));
      diagonal = above;
      return distance;
    });
  }
  return distance;
}

/** The name that `word` most likely misspells, if any is close. */
export function nearestName(word: string, names: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let allowed = word.length < 4 ? 1 : 2;
  for (const name of names) {
    if (Math.abs(name.length - word.length) > allowed) continue;
    const distance = editDistance(word.toLowerCase(), name.toLowerCase());
    if (distance <= allowed) [nearest, allowed] = [name, distance - 1];
  }
  return nearest;
}
