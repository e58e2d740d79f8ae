"""Layers with dimensions, from each kind of source. A cell's value says which step it is."""
import gzip
from collections.abc import Sequence
from typing import Any

import numpy as np

from making import Axis, LATITUDE, LONGITUDE, flat, geojson, grid, netcdf, quarters, read, save, square, take, write


def cube(path: str, *axes: Axis, cell: Any = lambda step, *_: step + 1) -> None:
    netcdf(path, [*axes, LATITUDE, LONGITUDE], {"v": (cell, {"units": "K"})})


def time(units: str, values: Sequence[float], **attributes: str) -> Axis:
    return "time", values, {"units": units, **attributes}


cube("standard.nc", time("days since 2000-02-28", [0, 1, 2]))
cube("noleap.nc", time("days since 2000-02-28", [0, 1, 366], calendar="noleap"))
cube("days360.nc", time("days since 2000-01-01", [15, 45, 375], calendar="360_day"))
cube("ancient.nc", time("hours since 1-1-1 00:00:0.0", [17067072, 17067078]))
cube("zoned.nc", time("minutes since 2024-01-01 06:00 +02:00", [0, 90]))
cube("absolute.nc", time("day as %Y%m%d.%f", [20240131.5, 20240201]))
cube("monthly.nc", time("months since 2020-01-01", range(8)))
cube(
    "ocean.nc",
    time("days since 2024-01-01", [0, 1]),
    ("depth", [0, 10, 50], {"units": "m", "positive": "down"}),
    cell=lambda t, z, *_: 10 * t + z,
)
cube("air.nc", ("plev", [50000, 85000, 100000], {"units": "Pa"}))
cube("spectrum.nc", ("wavelength", [440, 550], {"units": "nm"}))
cube(
    "leads.nc",
    ("run", [0, 12], {"units": "hours since 2024-01-01", "standard_name": "forecast_reference_time"}),
    ("step", [0, 12], {"units": "hours", "standard_name": "forecast_period"}),
    cell=lambda run, step, *_: 10 * run + step,
)
netcdf(
    "time_last.nc",
    [LATITUDE, LONGITUDE, time("days since 2024-01-01", [0, 1, 2])],
    {"v": (lambda lat, lon, t: t + 1, {})},
)


def message(value: float, run_hour: int, lead: int, surface: int, level: int = 0) -> bytes:
    """One field of temperature, in GRIB 2."""
    save(
        "draft",
        grid(np.full((8, 8), value, "float32")),
        "GRIB",
        "DISCIPLINE=0",
        "INPUT_UNIT=K",
        f"IDS=CENTER=7 REF_TIME=2024-01-01T{run_hour:02}:00:00Z",
        "PDS_PDTN=0",
        f"PDS_TEMPLATE_ASSEMBLED_VALUES=0 0 2 0 96 0 0 1 {lead} {surface} 0 {level} 255 0 0",
    )
    return take("draft")


write("model/layer.yaml", "title: Model")
for run in 0, 6:
    write(
        f"model/run{run}.grib2",
        b"".join(
            message(run * 100 + lead + hpa / 1000, run, lead, 100, hpa * 100) for lead in (0, 6) for hpa in (500, 1000)
        ),
    )
write("surfaces.grib2", message(1, 0, 0, 7) + message(2, 0, 0, 1))

for day in range(1, 8):
    flat(f"daily_2024-01-0{day}.tif", day)
write("daily.yaml", "style: {ramp: [red, blue]}")
for step, name in enumerate(["20240101T0600Z", "2024-01-01T12", "2024.01.02", "2024_01_03"], 1):
    flat(f"spelt_{name}.tif", step)
write("spelt_20240104.tif.gz", gzip.compress(read("daily_2024-01-05.tif")))
for name, settings in (
    ("near", "{nearest: true}"),
    ("fixed", "{default: 2024-01-01, multiple: false}"),
    ("strict", "{default: none}"),
):
    flat(f"{name}_2024-01-01.tif", 1)
    flat(f"{name}_2024-01-11.tif", 11)
    write(f"{name}.yaml", f"dimensions: {{time: {settings}}}")
flat("ahead_2020-01-01.tif", 1)
flat("ahead_2400-01-01.tif", 2)

cube("long.nc", time("hours since 2000-01-01", range(200)))
cube("short.nc", time("hours since 2000-01-01", range(5)), cell=lambda step, *_: 5 - step)

write("runs/layer.yaml", 'pattern: "t_{reference_time}_{time}_{elevation}.tif"')
for value, name in enumerate(
    [
        "20240101T0000Z_20240101T0000Z_2",
        "20240101T0000Z_20240101T1200Z_2",
        "20240101T1200Z_20240101T1200Z_2",
        "20240101T1200Z_20240101T1200Z_10",
    ],
    1,
):
    flat(f"runs/t_{name}.tif", value)
flat("runs/stray.tif", 0)
write("members/layer.yaml", 'pattern: "{scenario}/{time}.tif"')
flat("members/high/2050.tif", 2)
flat("members/low/2050.tif", 1)

here = square(10, 50)
write("quakes.geojson", geojson(*[(here, {"value": day, "at": f"2024-01-0{day}T02:00:00+02:00"}) for day in (1, 2, 3)]))
write("quakes.yaml", "dimensions: {time: {field: at}}")
for name, per_second, how in ("feed", 1000, ""), ("logger", 1, ", format: unix"):
    write(f"{name}.geojson", geojson((here, {"at": 1704067200 * per_second})))
    write(f"{name}.yaml", f"dimensions: {{time: {{field: at{how}}}}}")
write(
    "alerts.geojson",
    geojson(
        (here, {"value": 1, "onset": "2024-01-01T00:00Z", "expires": "2024-01-03T00:00Z"}),
        (here, {"value": 2, "onset": "2024-01-10T00:00Z", "expires": "2024-01-12T00:00Z"}),
    ),
)
write("alerts.yaml", "dimensions: {time: {field: onset, endField: expires}}")
write(
    "airspace.geojson",
    geojson((here, {"value": 1, "floor": 0, "ceiling": 1000}), (here, {"value": 2, "floor": 2000, "ceiling": 5000})),
)
write("airspace.yaml", "dimensions: {elevation: {field: floor, endField: ceiling, units: 'CRS:88', unitSymbol: m}}")
for name in "british", "unsaid":
    write(f"{name}.csv", "lon,lat,value,day\n10.5,50.5,1,01/02/2024\n10.5,50.5,2,02/01/2024\n")
write("british.yaml", "dimensions: {time: {field: day, format: dd/MM/yyyy}}")
write("unsaid.yaml", "dimensions: {time: {field: day}}")
save("heights.tif", grid(quarters(100, 300, "int16")))
write("heights.yaml", 'dimensions: {elevation: {field: value, extent: "0/425/1"}}')
