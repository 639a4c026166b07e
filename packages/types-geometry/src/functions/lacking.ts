// What PostGIS has and this package leaves out, so that SQL can refuse it by name.
import type { Plugin } from '@coppice/core';

const METRES =
  'For metres, use shape <-> lnglat(lng, lat), or shape ?# lnglatcircle(place, metres).';

export function lacking(): Plugin['lacks'] {
  const functions = (stems: string, hint?: string): NonNullable<Plugin['lacks']>[number] => ({
    kind: 'function',
    names: stems
      .trim()
      .split(/\s+/)
      .map((stem) => `st_${stem}`),
    hint,
  });
  return [
    { kind: 'type', names: ['geography'], hint: METRES },
    { kind: 'type', names: ['box2d', 'box3d', 'raster'] },
    functions(
      'transform transformpipeline inversetransformpipeline project',
      'Coordinates are never projected. Project them before they are stored.',
    ),
    functions(
      'buffer offsetcurve',
      'There are no buffers. To find what is near a shape, use ST_DWithin.',
    ),
    functions(
      `
      intersection union unaryunion memunion coverageunion difference symdifference
      symmetricdifference clipbybox2d split subdivide node polygonize buildarea makevalid
      sharedpaths snap`,
      'No shape is cut or merged. ST_Intersects tests shapes, and ST_Collect gathers them.',
    ),
    functions(
      'distancesphere distancespheroid lengthspheroid geogfromtext geogfromwkb geographyfromtext',
      METRES,
    ),
    functions(`
      3ddistance 3ddwithin 3dintersects 3dlength addpoint affine angle asencodedpolyline
      asflatgeobuf asgml askml asmvt asmvtgeom assvg astwkb azimuth boundary closestpoint
      clusterdbscan clusterkmeans collectionextract concavehull containsproperly convexhull
      crosses delaunaytriangles dfullywithin dump dumppoints dumprings dumpsegments expand extent
      flipcoordinates forcepolygonccw forcepolygoncw forcerhr frechetdistance generatepoints
      geohash geomfromgml geomfromkml hausdorffdistance hexagongrid isring issimple isvalid
      isvaliddetail isvalidreason lineinterpolatepoint linelocatepoint linemerge linesubstring
      longestline m makebox2d makepointm maxdistance minimumboundingcircle normalize overlaps
      pointonsurface points reduceprecision relate removepoint removerepeatedpoints reverse rotate
      scale segmentize setpoint shiftlongitude shortestline simplify simplifypreservetopology
      simplifyvw snaptogrid squaregrid summary tileenvelope translate voronoipolygons zmax zmin`),
  ];
}
