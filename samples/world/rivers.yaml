title: Rivers
abstract: Major rivers and the centre lines of their lakes, at 1:50 million.
keywords: [hydrography, water]
attribution: {title: Natural Earth, url: "https://www.naturalearthdata.com/"}
style: {stroke: "#5a9bd0", strokeWidth: 0.9, label: name, labelSize: 11, labelColor: "#2b6aa3", labelMaxScale: 20000000}
