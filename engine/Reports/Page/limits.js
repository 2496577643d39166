"use strict";
// The reader's own limits: a budget, or a limit on the overload.

/** A typed number, with a decimal point or comma. NaN for any other text, and for one such as 12,500 that may be either. */
function typedNumber(text) {
  const bare = text.replace(/[\s']/g, "");
  const plain = /^[1-9]\d{0,2},\d{3}$/.test(bare) ? ""
    : /^\d{1,3}(,\d{3})+(\.\d*)?$/.test(bare) && !/^0/.test(bare) ? bare.replaceAll(",", "")
    : /^\d{1,3}(\.\d{3})+,\d*$/.test(bare) ? bare.replaceAll(".", "").replace(",", ".")
    : bare.replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** Passes the best plan within a limit to onChoose, or null. Returns the means to set and to restore the limits. */
function offerLimits(onChoose) {
  const { overload, costs } = data.advice;
  const scenario = byId("budget-scenario");
  const cost = () => costs[scenario.selectedIndex];
  const limits = [
    { box: byId("budget"), slider: byId("budget-slider"), held: cost, improved: () => overload },
    { box: byId("overload-limit"), slider: byId("overload-slider"), held: () => overload, improved: cost },
  ];

  // The limit that the reader has set; or else the plan that was chosen elsewhere, whose figures the boxes show.
  let inForce = null;
  let followed = null;

  // Only the rounding of a sum is forgiven.
  const isWithin = (value, limit) => value <= limit + 1e-12 * Math.max(1, Math.abs(limit));
  const exact = value => String(Number(value.toPrecision(13)));

  /** The plans at which a rising limit brings a better one within reach. */
  function stops({ held, improved }) {
    const [first, second] = [held(), improved()];
    const found = [];
    for (const plan of data.solutions.toSorted((a, b) => a.values[first] - b.values[first] || a.values[second] - b.values[second])) {
      if (found.length === 0 || !isWithin(found.at(-1).values[second], plan.values[second])) found.push(plan);
    }

    return found;
  }

  const placeUnder = (limit, value) => stops(limit).findLastIndex(plan => isWithin(plan.values[limit.held()], value));

  /** A plan's figure, rounded up no further than admits the same plans. */
  function limitFor(plan, i) {
    const value = plan.values[i];
    const admitted = limit => data.solutions.filter(other => isWithin(other.values[i], limit)).length;
    for (let decimals = data.objectives[i].decimals; decimals < 9; decimals++) {
      const rounded = Math.ceil(value * 10 ** decimals - 1e-6) / 10 ** decimals;
      if (isWithin(value, rounded) && admitted(rounded) === admitted(value)) return String(rounded);
    }

    return exact(value);
  }

  function setLimit(limit, plan) {
    limit.box.value = plan ? limitFor(plan, limit.held()) : "";
    setSlider(limit);
  }

  function setSlider(limit) {
    limit.slider.max = stops(limit).length - 1;
    limit.slider.value = Math.max(0, placeUnder(limit, typedNumber(limit.box.value)));
    limit.slider.setAttribute("aria-valuetext", limit.box.value);
  }

  function apply(limit) {
    const value = typedNumber(limit.box.value);
    const [held, improved] = [limit.held(), limit.improved()].map(i => data.objectives[i].phrase);
    const plan = stops(limit)[placeUnder(limit, value)];
    inForce = limit;
    onChoose(plan?.id ?? null);
    setLimit(limits.find(other => other !== limit), plan);
    setSlider(limit);
    fill("best", Number.isNaN(value) ? "Type a number such as 0.3 or 12500, or move a slider."
      : plan ? `With ${held} up to ${exact(value)}, ${plan.id} has the least ${improved}. It has ${valuesInWords(plan)}.`
      : `No listed plan has ${held} of ${exact(value)} or less. The least is ${exact(stops(limit)[0].values[limit.held()])}.`);
  }

  function follow(plan) {
    [inForce, followed] = [null, plan];
    for (const limit of limits) setLimit(limit, plan);
    fill("best", `${plan.id} has ${valuesInWords(plan)}.`);
  }

  function restore({ place, limit, text }) {
    scenario.selectedIndex = place;
    if (limit < 0) return follow(followed);
    limits[limit].box.value = text;
    apply(limits[limit]);
  }

  fill("budget-scenario", ...costs.map(i => element("option", {}, `for ${data.objectives[i].phrase}`)));
  scenario.addEventListener("change", () => inForce ? apply(inForce) : follow(followed));
  for (const limit of limits) {
    limit.box.addEventListener("input", () => apply(limit));
    limit.slider.addEventListener("input", () => {
      setLimit(limit, stops(limit)[limit.slider.valueAsNumber]);
      apply(limit);
    });
  }

  const state = () => ({ place: scenario.selectedIndex, limit: limits.indexOf(inForce), text: inForce?.box.value });
  return { follow, state, restore };
}
