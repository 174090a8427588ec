/** Remembers a function's last result, for as long as it is given the same objects. */
export function memo<Given extends unknown[], Result>(make: (...given: Given) => Result): (...given: Given) => Result {
  let last: { given: Given; result: Result } | undefined;
  return (...given) => {
    if (!last?.given.every((each, at) => each === given[at])) last = { given, result: make(...given) };
    return last.result;
  };
}
