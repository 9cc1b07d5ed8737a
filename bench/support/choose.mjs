/** The cases whose names hold `part`. A run that measured nothing must not pass. */
export function choose(cases, part = '', nameOf = ([name]) => name) {
  const chosen = cases.filter((each) => nameOf(each).includes(part));
  if (chosen.length === 0)
    throw new Error(`No case has "${part}" in its name. They are: ${cases.map(nameOf).join('; ')}`);
  return chosen;
}
