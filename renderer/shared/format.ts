export { fileNameOf, formatClock } from '../../main/common/pure/format.js';
