title: Land
abstract: Continents and islands, at 1:50 million.
keywords: [coastline]
attribution: {title: Natural Earth, url: "https://www.naturalearthdata.com/"}
style: {title: Filled, fill: "#f3efe4", stroke: "#8a9aa8", strokeWidth: 0.6}
styles:
  coast: {title: Coastline only, fill: none, stroke: "#33404d", strokeWidth: 0.8}
