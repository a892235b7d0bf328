// What one load costs a machine. Both engines draw it here, so they meet the same random times.

import { nextValue } from './draws';
import { Group, Stop } from './records';

/** The repairs that are due when the group's clock has run down to `hazardLeft`. It winds the clock up again. */
export function overdueRepairs(group: Group, hazardLeft: f64): f64 {
  let left = hazardLeft;
  let repairs: f64 = 0;
  for (; left < 0; left += nextValue(group.hazards)) repairs += repairLength(group);
  group.hazardLeft = left;
  return repairs;
}

function repairLength(group: Group): f64 {
  let cause = changetype<Stop>(group.failures);
  if (cause.next) {
    let pick = nextValue(group.causes) * group.failureRate;
    for (; cause.next && pick >= cause.rate; cause = changetype<Stop>(cause.next)) pick -= cause.rate;
  }
  return nextValue(cause.lengths);
}
