import { ViewColumn } from "vscode";
import type { SchematicSubject } from "../../../server/src/lsp/protocol";
import { WebPanel, type PanelParts } from "./web-panel";

export class SchematicPanel extends WebPanel {
  constructor(parts: PanelParts) {
    super(parts, { name: "schematic", title: "Schematic", column: ViewColumn.Two });
  }

  show(project: string, subject: SchematicSubject): void {
    this.open(project);
    this.announce({ kind: "schematic", subject });
  }
}
