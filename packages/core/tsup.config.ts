import { library, viewsIn, viewsOf } from '../../tsup.base';

export default library(
  { index: 'src/index.ts', node: 'src/node.ts', am: 'src/entries/am.ts', ...viewsIn('src') },
  { esbuildPlugins: [viewsOf(() => '@coppice/core')] },
);
