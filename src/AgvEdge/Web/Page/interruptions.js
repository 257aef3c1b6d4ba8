// Finds in the history when the pose was not ok.

export const SPAN_SECONDS = 300;
export const LEVELS = { ok: 1, coasting: 2, unreliable: 3, lost: 4 };

export const isStop = run => LEVELS[run.worst.state] > LEVELS.coasting;

export const explain = ({ worst: { reason } }, advice) => advice[reason]?.meaning ?? reason ?? "The daemon made no poses.";

/** The history leaves out seconds without an epoch, in which a controller had no pose either. */
function* withGaps(seconds) {
  for (const [index, second] of seconds.entries()) {
    for (let age = seconds[index - 1]?.age - 1; age > second.age + 0.5; age--) {
      yield { age, state: "lost", reason: null };
    }
    yield second;
  }
}

/** Runs of seconds that were not ok, each with its worst state and the reason that state began with. */
export function interruptionsIn(seconds) {
  const runs = [];
  let run = null;
  for (const second of withGaps(seconds)) {
    if (second.state === "ok") {
      run = null;
    } else if (run) {
      run.length++;
      run.worst = LEVELS[second.state] > LEVELS[run.worst.state] ? second : run.worst;
    } else {
      runs.push(run = { age: second.age, length: 1, worst: second });
    }
  }
  return runs;
}
