"use strict";
// One plan under the other demands, and the plans that would insure it against them.

function showDemands({ insurance }) {
  byId("demands").hidden = !insurance;
  if (!insurance) return;

  const { suffering, advice, standby, outcomes, figures, offers } = insurance;
  const number = title => ({ title, kind: "number" });
  fill("suffering", suffering);
  fill("outcomes", cardsOnPhones(table(
    "The plan under each demand",
    [{ title: "Demand", kind: "name" }, ...["Overload", "Periods with overload"].map(number),
      { title: "Most overloaded machine", kind: "prose" }],
    outcomes.map(({ demand, overload, periods, busiest }) => [demand, figure(overload, 3), periods, busiest]))));

  byId("insurance").hidden = solutions.size < 2 && !standby;
  fill("insurance-advice", [...solutions.size > 1 ? [advice] : [], ...standby ? [standby] : []].join(" "));
  fill("offers", ...offers.length === 0 ? [] : [cardsOnPhones(table(
    "Plans with less overload under the worst demand",
    [{ title: "Plan" }, ...figures.map(number), { title: "How", kind: "prose" }],
    offers.map(({ id, overloads, prices, how }) => [id, ...overloads, ...prices, how])))]);
}
