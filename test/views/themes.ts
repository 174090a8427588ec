/** Stand-ins for the variables that VS Code gives a webview, each in a dark and a light theme. */
const VARIABLES: Record<string, [dark: string, light: string]> = {
  "editor-background": ["#1f1f1f", "#ffffff"],
  "editor-foreground": ["#cccccc", "#3b3b3b"],
  descriptionForeground: ["#9d9d9d", "#616161"],
  "panel-border": ["#2b2b2b", "#e5e5e5"],
  focusBorder: ["#0078d4", "#005fb8"],
  "button-background": ["#0078d4", "#005fb8"],
  "button-foreground": ["#ffffff", "#ffffff"],
  "button-secondaryBackground": ["#313131", "#e5e5e5"],
  "button-secondaryForeground": ["#cccccc", "#3b3b3b"],
  "button-secondaryHoverBackground": ["#3c3c3c", "#cccccc"],
  "dropdown-background": ["#313131", "#ffffff"],
  "dropdown-foreground": ["#cccccc", "#3b3b3b"],
  "dropdown-border": ["#3c3c3c", "#cecece"],
  "inputOption-activeBackground": ["#2489db82", "#bed6ed"],
  "inputOption-activeBorder": ["#2488db", "#005fb8"],
  "inputOption-activeForeground": ["#ffffff", "#000000"],
  "inputValidation-warningBackground": ["#352a05", "#f6f5d2"],
  "inputValidation-warningBorder": ["#b89500", "#b89500"],
  "editorHoverWidget-background": ["#202020", "#f8f8f8"],
  "editorHoverWidget-foreground": ["#cccccc", "#3b3b3b"],
  "editorHoverWidget-border": ["#454545", "#c8c8c8"],
  "list-hoverBackground": ["#2a2d2e", "#f2f2f2"],
  "list-inactiveSelectionBackground": ["#37373d", "#e4e6f1"],
  "statusBarItem-warningBackground": ["#7a6400", "#725102"],
  "statusBarItem-warningForeground": ["#ffffff", "#ffffff"],
  "textLink-foreground": ["#4daafc", "#005fb8"],
  "widget-shadow": ["#0000005c", "#00000029"],
  "charts-green": ["#89d185", "#388a34"],
  "charts-yellow": ["#cca700", "#bf8803"],
  "charts-blue": ["#3794ff", "#1a85ff"],
};

export type ThemeName = "dark" | "light";

export function variablesOf(theme: ThemeName): [name: string, value: string][] {
  return Object.entries(VARIABLES).map(([name, values]) => [`--vscode-${name}`, values[theme === "dark" ? 0 : 1]]);
}
