// PostgreSQL's support functions are hooks of the built-in classes here, and cannot be mixed. A
// class that names the first of them gets all the hooks of the class that it belongs to.

const TREE = ['choose', 'picksplit', 'inner_consistent', 'leaf_consistent'];

function spaceTree(stem: string, config = `${stem}_config`): string[] {
  return [config, ...TREE.map((hook) => `${stem}_${hook}`)];
}

function balancedTree(pattern: string, keys: string, optional: readonly string[] = []): string[] {
  const own = (hook: string): string => pattern.replace('*', hook);
  const ofKeys = (hook: string): string => keys.replace('*', hook);
  const ifAny = (hook: string): string => (optional.includes(hook) ? own(hook) : '');
  return [
    ...[own('consistent'), ofKeys('union'), ifAny('compress'), ''],
    ...[ofKeys('penalty'), ofKeys('picksplit'), ofKeys('same'), ifAny('distance'), ifAny('fetch')],
  ];
}

/** For each built-in class of a method, PostgreSQL's support functions from 1 on. A gap is empty. */
function modelsOf(method: string): Readonly<Record<string, readonly string[]>> {
  if (method === 'spgist') {
    return {
      quad_point_ops: spaceTree('spg_quad'),
      kd_point_ops: spaceTree('spg_kd').with(4, 'spg_quad_leaf_consistent'),
      text_ops: spaceTree('spg_text'),
      box_ops: spaceTree('spg_box_quad'),
      poly_ops: [...spaceTree('spg_box_quad', 'spg_bbox_quad_config'), 'spg_poly_quad_compress'],
      range_ops: spaceTree('spg_range_quad'),
    };
  }
  if (method !== 'gist') return {};
  const [boxes, ranges] = ['gist_box_*', 'range_gist_*'];
  return {
    point_ops: balancedTree('gist_point_*', boxes, ['compress', 'distance', 'fetch']),
    box_ops: balancedTree(boxes, boxes, ['distance']),
    circle_ops: balancedTree('gist_circle_*', boxes, ['compress', 'distance']),
    poly_ops: balancedTree('gist_poly_*', boxes, ['compress', 'distance']),
    range_ops: balancedTree(ranges, ranges),
    multirange_ops: balancedTree('multirange_gist_*', ranges, ['compress']),
  };
}

/** The built-in class that a first support function belongs to. */
export function modelFor(method: string, support: string): string | undefined {
  return Object.entries(modelsOf(method)).find(([, [first]]) => first === support)?.[0];
}

/** The numbers and names of the support functions that a built-in class has in PostgreSQL. */
export function supportFunctionsOf(method: string, model: string): [number, string][] {
  return modelsOf(method)[model].flatMap((name, at): [number, string][] =>
    name ? [[at + 1, name]] : [],
  );
}
