title: Relief
abstract: Land height and sea depth in metres, from ETOPO5, averaged to quarter degrees and rounded to 10 m.
# The viewer opens with the layers that have the keyword basemap.
keywords: [elevation, bathymetry, basemap]
attribution: {title: NOAA ETOPO5, url: "https://www.ngdc.noaa.gov/mgg/global/etopo5.HTML"}
opaque: true
style:
  title: Atlas
  hillshade: true
  exaggeration: 1.5
  ramp:
    -8000: "#5b8fc0"
    -4000: "#8fbbde"
    -200: "#c5e0f2"
    -1: "#d7ebf7"
    0: "#bcd3ab"
    400: "#d5dfb5"
    1200: "#ece2bf"
    2500: "#dcc7a6"
    4500: "#cdbfb4"
    6000: "#ffffff"
styles:
  night:
    title: Night
    hillshade: true
    exaggeration: 1.5
    ramp: {-8000: "#060b18", -1: "#15263f", 0: "#2c3440", 6000: "#8d96a5"}
  height: {title: Height only, ramp: cividis, range: [-8000, 6000]}
