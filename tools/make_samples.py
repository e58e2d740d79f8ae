#!/usr/bin/python3
"""make_samples.py SHARE: rebuild the data files in samples/.

SHARE is the usr/share folder of Debian 12's marble-qt-data, ferret-datasets and libmagics++-data,
installed or unpacked. Needs python3-gdal and python3-numpy.
"""
import shutil
import sys
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
NODATA = -32768
EPOCH = date(1970, 1, 1)


class Axis(NamedTuple):
    name: str
    values: Any
    attributes: dict[str, str]


def write_imagery(share: Path) -> None:
    target = SAMPLES / "earth/blue-marble.jpg"
    shutil.copyfile(share / "marble/data/maps/earth/bluemarble/bluemarble.jpg", target)
    cell = 360 / gdal.Open(str(target)).RasterXSize
    world_file = [cell, 0, 0, -cell, -180 + cell / 2, 90 - cell / 2]
    target.with_suffix(".jgw").write_text("".join(f"{number}\n" for number in world_file))


def write_relief(share: Path) -> None:
    """ETOPO5 averaged to quarter degrees and rounded to 10 m, which halves the file."""
    heights = gdal.Open(str(share / "ferret-vis/data/etopo5.cdf")).ReadAsArray()[:-1]
    averaged = np.roll(heights, 2160, axis=1).reshape(720, 3, 1440, 3).mean(axis=(1, 3))
    grid = gdal.GetDriverByName("MEM").Create("", 1440, 720, 1, gdal.GDT_Int16)
    grid.SetGeoTransform([-180, 0.25, 0, 90, 0, -0.25])
    grid.SetProjection("EPSG:4326")
    band = grid.GetRasterBand(1)
    band.WriteArray(np.round(averaged / 10))
    band.SetScale(10)
    band.SetUnitType("m")
    options = ["COMPRESS=DEFLATE", "PREDICTOR=2", "TILED=YES"]
    gdal.Translate(str(SAMPLES / "earth/relief.tif"), grid, creationOptions=options)


def write_vectors(share: Path) -> None:
    def convert(target: str, source: str, columns: str, where: str = "1 = 1") -> None:
        path = SAMPLES / "world" / f"{target}.geojson"
        path.unlink(missing_ok=True)
        # The places are in Windows-1252, which GDAL would take for Latin-1.
        options = ["ENCODING=CP1252"] if "places" in source else []
        shapefile = gdal.OpenEx(str(share / "magics" / f"{source}.shp"), open_options=options)
        gdal.VectorTranslate(
            str(path), shapefile, layerName=target,
            SQLStatement=f"SELECT {columns} FROM {Path(source).name} WHERE {where}",
            layerCreationOptions=["COORDINATE_PRECISION=3", "WRITE_NAME=NO"])
        # GDAL pads every bracket, which adds a fifth to the file.
        text = path.read_text().replace("[ ", "[").replace(" ]", "]").replace("], [", "],[")
        path.write_text(text)

    convert("land", "50m/ne_50m_land", "featurecla AS kind")
    convert("borders", "50m/ne_50m_admin_0_boundary_lines_land", "featurecla AS kind",
            "featurecla <> 'ForgetMagics'")
    convert("rivers", "50m/ne_50m_rivers_lake_centerlines", "name, featurecla AS kind")
    convert("places", "10m/ne_10m_populated_places_simple",
            "name, adm0name AS country, pop_max AS population, scalerank AS rank", "scalerank <= 4")


def write_sea_temperature(share: Path) -> None:
    source = gdal.OpenEx(str(share / "ferret-vis/data/ocean_atlas_subset.nc"), gdal.OF_MULTIDIM_RASTER).GetRootGroup()
    depths, latitudes, longitudes, values = (
        source.OpenMDArray(name).ReadAsArray() for name in ("ZAXLEVIT19", "YAX_SUBSET", "XAX_SUBSET", "TEMP"))
    levels, rows, columns = np.isin(depths, [0, 100, 500]), latitudes > -80, np.argsort(longitudes % 360)
    axes = [
        months(2000),
        Axis("depth", depths[levels], {"standard_name": "depth", "units": "m", "positive": "down", "axis": "Z"}),
        *horizontal(latitudes[rows], longitudes[columns] % 360)]
    write_netcdf("sea-temperature", "sea_water_temperature", "degC", axes, values[:, levels][:, :, rows][..., columns])


def write_wind_speed(share: Path) -> None:
    """The year 1988, from a monthly series that starts in January 1982."""
    source = gdal.OpenEx(str(share / "ferret-vis/data/monthly_navy_winds.cdf"), gdal.OF_MULTIDIM_RASTER).GetRootGroup()
    latitudes, longitudes, east, north = (
        source.OpenMDArray(name).ReadAsArray() for name in ("FNOCY", "FNOCX", "UWND", "VWND"))
    columns = np.argsort(longitudes % 360)
    axes = [months(1988), *horizontal(latitudes, longitudes[columns] % 360)]
    write_netcdf("wind-speed", "wind_speed", "m/s", axes, np.hypot(east, north)[72:84][..., columns])


def months(year: int) -> Axis:
    attributes = {"standard_name": "time", "units": f"days since {EPOCH}", "calendar": "standard", "axis": "T"}
    return Axis("time", [(date(year, month, 15) - EPOCH).days for month in range(1, 13)], attributes)


def horizontal(latitudes: Any, longitudes: Any) -> list[Axis]:
    return [Axis("lat", latitudes, {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"}),
            Axis("lon", longitudes, {"standard_name": "longitude", "units": "degrees_east", "axis": "X"})]


def write_netcdf(name: str, standard_name: str, units: str, axes: list[Axis], values: Any) -> None:
    """One CF variable, packed to tenths."""
    def describe(array: Any, attributes: dict[str, str]) -> None:
        for key, text in attributes.items():
            array.CreateAttribute(key, [], gdal.ExtendedDataType.CreateString()).Write(text)

    dataset = gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(SAMPLES / "climate" / f"{name}.nc"))
    root = dataset.GetRootGroup()
    dimensions = [root.CreateDimension(axis.name, None, None, len(axis.values)) for axis in axes]
    for axis, dimension in zip(axes, dimensions):
        coordinates = root.CreateMDArray(axis.name, [dimension], gdal.ExtendedDataType.Create(gdal.GDT_Float64))
        describe(coordinates, axis.attributes)
        coordinates.Write(np.array(axis.values, dtype=np.float64))
    block = ",".join(["1"] * (len(axes) - 2) + [str(size) for size in values.shape[-2:]])
    variable = root.CreateMDArray(standard_name, dimensions, gdal.ExtendedDataType.Create(gdal.GDT_Int16),
                                  ["COMPRESS=DEFLATE", "ZLEVEL=9", f"BLOCKSIZE={block}"])
    variable.SetNoDataValueDouble(NODATA)
    variable.SetScale(0.1)
    describe(variable, {"standard_name": standard_name, "units": units})
    variable.Write(np.ascontiguousarray(np.where(np.abs(values) < 99, np.round(values * 10), NODATA), dtype=np.int16))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    gdal.UseExceptions()
    for write in (write_imagery, write_relief, write_vectors, write_sea_temperature, write_wind_speed):
        write(Path(sys.argv[1]))
