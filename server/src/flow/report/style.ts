/** VS Code defines the variables, and a browser falls back on its own colours. The series are Okabe and Ito's. */
export const STYLE = `
:root { color-scheme: light dark; --faint: color-mix(in srgb, currentColor 68%, transparent); --rule: #8884; }
body { font: 14px/1.5 var(--vscode-font-family, system-ui, sans-serif); max-width: 68em; margin: 1.5em auto 4em; padding: 0 1.5em; }
h1 { margin: 0; font-size: 1.7em; font-weight: 600; overflow-wrap: anywhere; }
h2, summary { margin: 1.6em 0 0.5em; font-size: 1.15em; font-weight: 600; }
summary { cursor: pointer; }
p { margin: 0.4em 0; }
code { padding: 0; background: none; color: inherit; font-size: 0.92em; overflow-wrap: anywhere; }
ul { margin: 0; padding-left: 1.3em; }
.checked { list-style: "✓  "; }
.checked ::marker { color: #009e73; font-weight: 700; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26em, 100%), 1fr)); gap: 0 3em; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(12.5em, 1fr)); gap: 0.8em; margin-top: 1.2em; }
.cards div { display: grid; align-content: start; padding: 0.6em 0.9em; border: 1px solid var(--rule); border-radius: 6px; }
.cards b { font-size: 1.4em; font-weight: 600; white-space: nowrap; }
.cards span, .legend { color: var(--faint); font-size: 0.9em; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 1em 0.2em 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { font-weight: 600; }
.text { overflow-wrap: break-word; }
.number { padding: 0.2em 0 0.2em 1em; text-align: right; white-space: nowrap; }
.chart { display: block; width: 100%; max-width: 40em; font-size: 11.5px; overflow: visible; }
.chart text { fill: var(--faint); }
.grid { stroke: var(--rule); }
.zero { stroke: var(--faint); }
.curve { fill: none; stroke: var(--series); stroke-width: 1.5; stroke-opacity: 0.7; stroke-linejoin: round; }
.mark { fill: var(--series); }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2em; margin-bottom: 0.6em; }
.legend i { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.4em; border-radius: 2px; background: var(--series); }
.before { --series: #9a9a9a; } .passing, .s0 { --series: #0072b2; } .failing, .s5 { --series: #d55e00; }
.s1 { --series: #e69f00; } .s2 { --series: #009e73; } .s3 { --series: #cc79a7; } .s4 { --series: #56b4e9; }
.s6 { --series: #f0e442; } .s7 { --series: #9a9a9a; }
`;
