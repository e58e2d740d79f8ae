title: Sea temperature
abstract: >-
  Long-term monthly means at three depths, on a 2° grid, from NOAA's World Ocean Atlas.
  The year 2000 only stands for a typical year.
keywords: [ocean, climatology, sst]
attribution: {title: NOAA World Ocean Atlas, url: "https://www.ncei.noaa.gov/products/world-ocean-atlas"}
# QGIS asks for times between the steps.
dimensions: {time: {nearest: true}}
style: {title: Smooth, ramp: spectral_r, range: [-2, 30]}
styles:
  bands: {title: Bands of 4 °C, ramp: spectral_r, breaks: [0, 4, 8, 12, 16, 20, 24, 28]}
