export { ViewerCommands, type ViewerCommandsOptions } from './commands/viewer-commands.js';
export type { CommandSummary, Completions } from './commands/help.js';
export type {
  Routine,
  RoutineArgument,
  RoutineContext,
  RoutineError,
  RoutineResult,
  RoutineWindow,
  TitleFileSystem,
} from './routines/types.js';
export { TitleDesk } from './session/desk.js';
export { describeTitle, type TitleSummary } from './title/describe.js';
