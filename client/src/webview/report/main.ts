import { Host } from "../host";

const host = new Host();
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];

host.listen((news) => {
  if (news.kind === "design") host.save({ project: news.design.project });
  if (news.kind !== "page") return;
  const folds = (): HTMLDetailsElement[] => [...document.querySelectorAll("details")];
  const wereOpen = folds().map(({ open }) => open);
  sheet.replaceSync(news.page.style);
  // The server has escaped every name, and the page's policy would run no script in it.
  document.body.innerHTML = news.page.body;
  for (const [index, fold] of folds().entries()) fold.open = wereOpen[index] ?? false;
  for (const name of document.querySelectorAll<HTMLElement>(".instance"))
    Object.assign(name, { tabIndex: 0, role: "link" });
});

function follow({ target }: Event): void {
  if (!(target instanceof HTMLElement) || !target.matches(".instance")) return;
  host.send({ kind: "reveal", subject: { kind: "instance", names: [target.textContent] }, file: "netlist" });
}

addEventListener("click", follow);
addEventListener("keydown", (event) => {
  if (event.key === "Enter") follow(event);
});
