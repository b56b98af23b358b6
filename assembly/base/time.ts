/** The time of the event being handled, in cycles. It wraps every 35 s, so only differences mean anything. */
export let now = 0;

export function setTime(cycles: i32): void {
  now = cycles;
}

/** For deadlines within 17 s either way. */
export function hasPassed(deadline: i32): bool {
  return now - deadline >= 0;
}
