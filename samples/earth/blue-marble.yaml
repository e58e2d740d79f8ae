title: Blue Marble
abstract: NASA's cloud-free mosaic of satellite images, at about 15 km a pixel.
keywords: [imagery, satellite]
attribution: {title: NASA Earth Observatory, url: "https://earthobservatory.nasa.gov/features/BlueMarble"}
crs: EPSG:4326
opaque: true
queryable: false
