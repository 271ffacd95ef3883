"""Writes one made-up surface as a GeoTIFF in many forms, and beside each what GDAL reads back from it, in metres."""
import itertools
import json
import sys

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
# Otherwise GDAL passes over the vertical system that it wrote in a file of version 1.0.
gdal.SetConfigOption("GTIFF_REPORT_COMPD_CS", "YES")
WIDE, TALL, VOID = 40, 36, 7
rows, columns = np.mgrid[:TALL, :WIDE]
forms = []


def source(kind: str = "Float32", srs: str = "EPSG:4326", void: float = VOID) -> gdal.Dataset:
    data = gdal.GetDriverByName("MEM").Create("", WIDE, TALL, 1, gdal.GetDataTypeByName(kind))
    data.SetGeoTransform([4, 0.002, 0, 52, 0, -0.002])
    system = osr.SpatialReference()
    system.SetFromUserInput(srs)
    data.SetSpatialRef(system)
    heights = (20 + 2 * rows + 3.25 * columns) * (1 if kind == "Byte" else 3)
    # A whole tile and a whole strip are void, so that a sparse file leaves them out.
    heights[:16] = heights[20, 5] = void
    data.GetRasterBand(1).WriteArray(heights)
    data.GetRasterBand(1).SetNoDataValue(void)
    return data


def write(name: str, data: gdal.Dataset, options: str) -> None:
    path = f"{sys.argv[1]}/{len(forms)}.tif"
    try:
        gdal.Translate(path, data, options=options).FlushCache()
        back = gdal.Open(path)
        band = back.GetRasterBand(1)
        values = np.real(band.ReadAsArray()) * (band.GetScale() or 1.0) + (band.GetOffset() or 0)
    except (RuntimeError, AttributeError):
        return  # GDAL does not offer this mixture.
    values[band.GetMaskBand().ReadAsArray() == 0] = np.nan
    if values[30, 30] == 0 or np.isnan(values).all():
        return  # Nor this: it wrote nothing.
    system = back.GetSpatialRef()
    if system and system.IsCompound():
        values *= system.GetTargetLinearUnits("VERT_CS") * (-1 if system.GetAxisOrientation(None, 2) == osr.OAO_Down else 1)
    elif band.GetUnitType() == "ft":
        values *= 0.3048
    # In version 1.0, GDAL writes 4979 as 4326, so the file cannot show it.
    if name == "4937" or (name == "4979" and "VERSION=1.0" not in options):
        frames = [osr.SpatialReference(), osr.SpatialReference()]
        for frame, code in zip(frames, ["EPSG:4979", "EPSG:4326+5773"]):
            frame.SetFromUserInput(code)
        lower = osr.CoordinateTransformation(*frames).TransformPoint
        values += np.vectorize(lambda row, column: lower(51.999 - row / 500, 4.001 + column / 500, 0)[2])(rows, columns)
    values.astype("<f4").tofile(f"{path}.bin")
    forms.append({"name": f"{name} {options}", "path": path})


offered = gdal.GetDriverByName("GTiff").GetMetadata()
kinds = offered["DMD_CREATIONDATATYPES"].split() + ["Int64"]
codecs = offered["DMD_CREATIONOPTIONLIST"].split("name='COMPRESS'")[1].split("</Option>")[0].split("<Value>")[1:]
TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
for kind, codec, predictor, order, layout in itertools.product(
    kinds, [codec.split("<")[0] for codec in codecs], [1, 2, 3], ["LITTLE", "BIG"], ["-co BLOCKYSIZE=8", TILES]
):
    if predictor == 1 or codec in ["LZW", "DEFLATE", "ZSTD"]:
        write(kind, source(kind), f"-co COMPRESS={codec} -co PREDICTOR={predictor} -co ENDIANNESS={order} {layout}")

for order in ["-co ENDIANNESS=LITTLE", "-co ENDIANNESS=BIG"]:
    for kind, bits in [("Byte", 7), ("UInt16", 12), ("UInt32", 20), ("UInt32", 24), ("Float32", 16)]:
        write(kind, source(kind), f"-co NBITS={bits} {order}")
    for void, options in itertools.product(
        [-32768, np.nan, -np.inf, -3.4028234663852886e38],
        ["-co BIGTIFF=YES", f"-co SPARSE_OK=YES {TILES}", "-co SPARSE_OK=YES -co BLOCKYSIZE=8", "-co COMPRESS=LERC"],
    ):
        write(f"void {void}", source(void=void), f"{options} {order}")
    for bands, interleave in itertools.product(["-b 1 -b mask -co ALPHA=YES", "-b 1 -b mask", "-b 1 -b 1"], ["PIXEL", "BAND"]):
        options = f"-a_nodata none {bands} -co INTERLEAVE={interleave} -co COMPRESS=LZW -co PREDICTOR=2 {order}"
        write("two bands", source("UInt16"), options)
    for internal in ["YES", "NO"]:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", internal)
        write(f"internal mask {internal}", source(), f"-a_nodata none -mask mask {order}")

for srs, scale, more in itertools.product(
    ["4326", "4326+5773", "4326+6360", "4326+8228", "4326+8052", "4326+6131", "4326+5715", "4979", "4937", "4269+5703"],
    ["", "-a_scale 0.1 -a_offset 20", "-a_offset -50"],
    ["", "-co GEOTIFF_VERSION=1.0", "-co PROFILE=GeoTIFF", "-co PROFILE=BASELINE", "-of COG -co BLOCKSIZE=16"],
):
    write(srs, source(srs=f"EPSG:{srs}"), f"{scale} {more}")
feet = source()
feet.GetRasterBand(1).SetUnitType("ft")
write("feet", feet, "")
print(json.dumps(forms))
