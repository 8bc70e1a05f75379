// Without this script, a unit's own page lists its parts.

function offerBranches(root) {
  for (const button of root.querySelectorAll("button[data-parts]")) button.hidden = false;
}

async function toggleBranch(button) {
  const unit = button.parentElement;
  const opening = button.getAttribute("aria-expanded") === "false";
  if (opening && !unit.querySelector("ul")) {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    const answer = await fetch(button.dataset.parts).catch(() => null);
    const branch = answer?.ok && (await answer.text());
    button.ariaBusy = null;
    if (!branch) return unit.querySelector("a").click();
    unit.insertAdjacentHTML("beforeend", branch);
    offerBranches(unit);
  }
  unit.querySelector("ul").hidden = !opening;
  button.setAttribute("aria-expanded", opening);
}

offerBranches(document);
document.addEventListener("click", ({ target }) => {
  if (target.matches("button[data-parts]")) toggleBranch(target);
});
