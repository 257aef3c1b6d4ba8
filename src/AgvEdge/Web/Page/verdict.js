// The banner: the state, why, and what to do.

import { byId, show } from "./dom.js";
import { duration } from "./format.js";
import { explain, interruptionsIn, isStop, SPAN_SECONDS } from "./interruptions.js";

const STATES = {
  ok: { symbol: "✓", word: "OK", meaning: "The pose is good to drive on." },
  coasting: { symbol: "~", word: "Coasting", meaning: "Predicted across a short gap." },
  unreliable: { symbol: "!", word: "Unreliable", meaning: "Do not drive on this pose." },
  lost: { symbol: "×", word: "Lost", meaning: "There is no pose." },
};

export function showVerdict(picture) {
  const verdict = picture.stalePose ? ofStaleData(picture) : ofPose(picture);
  byId("verdict").dataset.state = verdict.state;
  show("symbol", verdict.symbol);
  show("state", verdict.word);
  show("reason", verdict.reason ?? "");
  show("meaning", verdict.meaning);
  show("cure", verdict.cure ?? "");
  show("since", verdict.since ?? "");
}

function ofPose({ site, live: { pose }, health, staleHealth }) {
  const known = STATES[pose.state];
  const advice = site.advice[pose.reason];
  const verdict = { ...known, state: pose.state, reason: pose.reason };
  if (advice) {
    return { ...verdict, meaning: `${known.meaning} ${advice.meaning}`, cure: advice.cure };
  }

  // A good pose that reaches nobody stops the vehicle just as a bad one does.
  if (!staleHealth && !health.broker.connected) {
    return {
      ...STATES.unreliable,
      state: "unreliable",
      word: "Not published",
      meaning: "The pose is ok, but the broker is not connected, so no controller receives it.",
      cure: "Check the broker and the network to it.",
    };
  }
  return { ...verdict, since: staleHealth ? "" : lastStop(health.history, site.advice) };
}

// By the time somebody has opened the page, the pose is often ok again.
function lastStop(history, advice) {
  const stop = interruptionsIn(history).findLast(isStop);
  if (!stop) {
    return "";
  }

  // Every run begins lost, and then the start is the news, not the missing ranges.
  return stop.age === history[0].age && stop.age < SPAN_SECONDS - 2
    ? `The daemon started ${duration(stop.age)} ago.`
    : `It was ${stop.worst.state} ${duration(stop.age)} ago. ${explain(stop, advice)}`;
}

function ofStaleData({ live, answering, refusal, poseAge }) {
  const hadPose = Number.isFinite(poseAge);
  const stale = {
    state: "stale",
    symbol: "?",
    word: hadPose ? "Stale" : "No data",
    since: hadPose ? `Last pose ${duration(poseAge)} ago` : "",
  };
  if (answering) {
    return {
      ...stale,
      meaning: live.pose ? "The daemon answers, but has stopped making poses." : "The daemon has made no pose yet.",
      cure: "If this lasts, read its log: journalctl -u agv-edge",
    };
  }
  if (refusal === 503) {
    return { ...stale, meaning: "The daemon has too many viewers.", cure: "Close another copy of this page. Trying again." };
  }
  return {
    ...stale,
    meaning: `${refusal ? `The daemon answers with HTTP ${refusal}` : "The daemon does not answer"}, so the state is unknown.`,
    cure: "Check the network or tunnel, and that agv-edge runs. This page reconnects by itself.",
  };
}
