// The player: steps through the schedule, and shows the cash of each block.

class Player {
  #timer = 0;
  #slider = byId("step");
  // The slider counts the states that the page holds, which may be fewer than the run's.
  #steps = policy.steps.length - 1;

  // onStep is told of each step that the user moves to.
  constructor(onStep) {
    this.onStep = onStep;
    this.#slider.max = this.#steps;
    this.#slider.oninput = () => this.#jumpTo(this.step);
    byId("back").onclick = () => this.#jumpTo(this.step - 1);
    byId("forward").onclick = () => this.#jumpTo(this.step + 1);
    byId("play").onclick = () => (this.#timer ? this.#pause() : this.#play());
    for (const id of ["back", "play", "forward", "step"]) byId(id).disabled = this.#steps === 0;
    this.#describe();
  }

  get step() { return this.#slider.valueAsNumber; }

  #jumpTo(step) {
    this.#pause();
    this.#moveTo(step);
  }

  #moveTo(step) {
    this.#slider.value = clamp(step, 0, this.#steps);
    this.#describe();
    this.onStep(this.step);
  }

  // A long schedule plays several steps at a time, so that none takes over a minute.
  #play() {
    const [milliseconds, mostFrames] = [150, 400];
    if (this.step === this.#steps) this.#moveTo(0);
    byId("play").textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#moveTo(this.step + Math.ceil(this.#steps / mostFrames));
      if (this.step === this.#steps) this.#pause();
    }, milliseconds);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    byId("play").textContent = "Play";
  }

  #describe() {
    const { step } = this;
    const taken = policy.steps[step];
    const next = actionAt(step);
    const cash = policy.blocks.map((block) => block.cash[step]);
    const norm = cash.reduce((sum, amount) => sum + Math.abs(amount), 0);
    const amountText = (amount) => (amount === 0 ? "0" : minus(amount.toExponential(3)));
    byId("step-count").textContent = `${grouped(taken)} of ${grouped(policy.steps.at(-1))}`;
    byId("next-action").replaceChildren(colourOf(next) ? swatch(`rgb(${colourOf(next)})`) : "", next.length > 0 ? actionName(next) : "none: the cash is within ε");
    byId("cost").textContent = grouped(policy.blocks.reduce((sum, block) => sum + block.cost * block.moves[step], 0));
    byId("norm").textContent = amountText(norm);
    if (policy.map) {
      const { z1, z2 } = policy.map;
      const decimals = Math.max(4, String(policy.steps.at(-1)).length); // so that neighbouring steps differ
      byId("state").textContent = z1.length > 0 && norm > 0 ? minus(`${z1[step].toFixed(decimals)}, ${rolled(z2[step]).toFixed(decimals)}`) : "off the map";
    }
    if (policy.stretch) {
      const { joins, leaves } = policy.stretch;
      byId("phase").textContent = taken < joins ? "not yet joined" : taken <= leaves ? "on it" : "left";
    }
    cash.forEach((amount, block) => {
      // The cash sums to zero, so no block holds more than half of the norm.
      const percent = norm > 0 ? (100 * amount) / norm : 0;
      const row = byId("cash").tBodies[0].rows[block];
      row.classList.toggle("moves", next.includes(block + 1));
      Object.assign(row.querySelector(".bar").style, { left: `${50 + Math.min(percent, 0)}%`, width: `${Math.abs(percent)}%` });
      row.querySelector(".amount").textContent = amountText(amount);
    });
  }
}

const explorer = policy.map && new Explorer(policy.map);
new Player((step) => explorer?.showStep(step));
