"""Helpers for the scripts that write test uploads into the current folder."""
import json
import os
import zipfile

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
gdal.PushErrorHandler("CPLQuietErrorHandler")


def place(path):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    return path


def write(path, content, encoding="utf-8"):
    with open(place(path), "wb") as file:
        file.write(content if isinstance(content, bytes) else content.encode(encoding))


def read(path):
    with open(path, "rb") as file:
        return file.read()


def take(path):
    content = read(path)
    os.remove(path)
    return content


def cut_short(path, share=0.6):
    content = read(path)
    write(path, content[: int(len(content) * share)])


def archive(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(place(path), "w", method) as packed:
        for name, content in members.items():
            packed.writestr(name, content)


def reference(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def quarters(north_west, rest, dtype="uint8", size=64):
    cells = np.full((size, size), rest, dtype)
    cells[: size // 2, : size // 2] = north_west
    return cells


def grid(*bands, box=(10, 50, 11, 51), epsg=4326, transform=None, nodata=None):
    """A raster in memory, from 10 to 11 east and 50 to 51 north unless told otherwise."""
    height, width = bands[0].shape
    dataset = gdal.GetDriverByName("MEM").Create("", width, height, len(bands), gdal_array.NumericTypeCodeToGDALTypeCode(bands[0].dtype))
    dataset.SetGeoTransform(transform or (box[0], (box[2] - box[0]) / width, 0, box[3], 0, (box[1] - box[3]) / height))
    if epsg:
        dataset.SetSpatialRef(reference(epsg))
    for number, cells in enumerate(bands, 1):
        dataset.GetRasterBand(number).WriteArray(cells)
        if nodata is not None:
            dataset.GetRasterBand(number).SetNoDataValue(nodata)
    return dataset


def save(path, dataset, driver="GTiff", *options):
    gdal.GetDriverByName(driver).CreateCopy(place(path), dataset, options=list(options))


def flat(path, value, **where):
    save(path, grid(np.full((8, 8), value, "float32"), **where))


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}


def square(x, y, side=1):
    return {"type": "Polygon", "coordinates": [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]}


def geojson(*features, **members):
    """Each feature is a geometry and its properties."""
    listed = [{"type": "Feature", "geometry": geometry, "properties": properties} for geometry, properties in features]
    return json.dumps({"type": "FeatureCollection", **members, "features": listed}, ensure_ascii=False)


LATITUDE = ("lat", [50.125, 50.375, 50.625, 50.875], {"units": "degrees_north"})
LONGITUDE = ("lon", [10.1, 10.3, 10.5, 10.7, 10.9], {"units": "degrees_east"})


def netcdf(path, axes, variables, *options):
    """Axes are a name, values and attributes. Variables map a name to a function of the axes' indexes, and attributes."""
    dataset = gdal.GetDriverByName("netCDF").CreateMultiDimensional(place(path), [], list(options))
    root = dataset.GetRootGroup()

    def add(name, dimensions, cells, attributes):
        array = root.CreateMDArray(name, dimensions, gdal.ExtendedDataType.Create(gdal_array.NumericTypeCodeToGDALTypeCode(cells.dtype)))
        for key, value in attributes.items():
            if key == "_FillValue":
                array.SetNoDataValueDouble(value)
            else:
                kind = gdal.ExtendedDataType.CreateString() if isinstance(value, str) else gdal.ExtendedDataType.Create(gdal.GDT_Float64)
                array.CreateAttribute(key, [], kind).Write(value)
        array.Write(cells)

    dimensions = [root.CreateDimension(name, None, None, len(values)) for name, values, _ in axes]
    for dimension, (name, values, attributes) in zip(dimensions, axes):
        add(name, [dimension], np.array(values, "float64"), attributes)
    shape = [len(values) for _, values, _ in axes]
    for name, (cell, attributes) in variables.items():
        add(name, dimensions, np.ascontiguousarray(np.broadcast_to(np.fromfunction(cell, shape), shape), "int16"), attributes)
