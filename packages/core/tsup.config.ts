import { library } from '../../tsup.base';

export default library({ index: 'src/index.ts', node: 'src/node.ts', am: 'src/entries/am.ts' });
