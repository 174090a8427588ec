export type ViewName = "layout" | "schematic" | "report";

/** The page of a webview. It may load its own script and style sheets, and nothing else; nothing inline runs. */
export function shellOf(view: ViewName, origin: string, urlOf: (path: string) => string): string {
  const sheets = view === "report" ? ["report"] : ["view", view];
  return `<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${origin}; script-src ${origin}; base-uri 'none'; form-action 'none'">
        ${sheets.map((sheet) => `<link rel="stylesheet" href="${urlOf(`media/${sheet}.css`)}">`).join("")}
        <script defer src="${urlOf(`dist/${view}.js`)}"></script>
      </head>
      <body></body>
    </html>`;
}
