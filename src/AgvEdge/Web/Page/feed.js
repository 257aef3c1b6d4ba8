// Polls the daemon, and knows how old each answer is.

const STALE_POSE_SECONDS = 2;
const STALE_HEALTH_SECONDS = 4;
const RETRY_MS = 1000;
const TIMEOUT_MS = 5000;
const SITE_TIMEOUT_MS = 30000;

// A laptop's steady clock stops while it sleeps and its wall clock can be set back, so the one that ran further counts.
function stopwatch() {
  const [wall, steady] = [Date.now(), performance.now()];
  return () => Math.max(Date.now() - wall, performance.now() - steady) / 1000;
}

async function get(url, timeout) {
  const response = await fetch(url, { cache: "no-store", signal: AbortSignal.timeout(timeout) });
  if (!response.ok) {
    throw Object.assign(new Error(url), { status: response.status });
  }
  return response.json();
}

export class Feed {
  #site = null;
  #loadingSite = null;
  #answers = {};
  #refusal = null;

  start(onChange) {
    this.#poll("live", 200, onChange);
    this.#poll("health", 1000, onChange);
  }

  /** What is known at this moment. Ranges index into the site, so answers from another run of the daemon are left out. */
  picture() {
    const [live, health] = [this.#answers.live, this.#answers.health]
      .map(answer => (answer && answer.body.run === this.#site?.run ? answer : null));
    const silence = live?.elapsed() ?? Infinity;
    const poseAge = silence + (live?.body.age ?? Infinity);
    const healthAge = health?.elapsed() ?? Infinity;
    return {
      site: this.#site,
      live: live?.body,
      health: health?.body,
      refusal: this.#refusal,
      answering: silence < STALE_POSE_SECONDS,
      poseAge,
      healthAge,
      stalePose: silence >= STALE_POSE_SECONDS || poseAge >= Math.max(STALE_POSE_SECONDS, 2 * (this.#site?.epoch ?? 0)),
      staleHealth: healthAge >= STALE_HEALTH_SECONDS,
    };
  }

  async #poll(name, period, onChange) {
    // A tab in the background takes no viewer's place.
    const failed = !document.hidden && !await this.#ask(name);
    setTimeout(() => this.#poll(name, period, onChange), failed ? RETRY_MS : period);
    onChange();
  }

  async #ask(name) {
    try {
      // Timed from the question, so that an answer held up on its way counts as old.
      const elapsed = stopwatch();
      const body = await get(`${name}.json`, TIMEOUT_MS);
      if (body.run !== this.#site?.run) {
        this.#loadingSite ??= get("site.json", SITE_TIMEOUT_MS).finally(() => { this.#loadingSite = null; });
        this.#site = await this.#loadingSite;
      }
      this.#answers[name] = { body, elapsed };
      this.#refusal = null;
      return true;
    } catch (error) {
      this.#refusal = error.status ?? null;
      return false;
    }
  }
}
