// The packaged extension, with the server that is inside it, in a real VS Code.
import "./scenarios/pictures.ts";
import "./scenarios/files.ts";
import "./scenarios/panel.ts";
import "./scenarios/choices.ts";
import "./scenarios/features.ts";
import "./scenarios/deterministic.ts";
import "./scenarios/editing.ts";
import "./scenarios/commands.ts";
import "./scenarios/server.ts";
