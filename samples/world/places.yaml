title: Cities
abstract: About 1,100 major cities and towns, with their country and population.
keywords: [places, population]
attribution: {title: Natural Earth, url: "https://www.naturalearthdata.com/"}
style: {title: Names, fill: "#39434f", stroke: "#ffffff", strokeWidth: 0.8, size: 5, label: name, labelSize: 11, labelPriority: population}
styles:
  population:
    title: By population
    field: population
    breaks: [100000, 1000000, 5000000]
    ramp: ["#fde7a0", "#f59b42", "#a3122e"]
    stroke: "#ffffff"
    strokeWidth: 0.8
    size: 8
