title: Borders
abstract: Land boundaries between countries, at 1:50 million, as Natural Earth 2.0 drew them. Not an authority on disputes.
keywords: [boundaries, countries, basemap]
attribution: {title: Natural Earth, url: "https://www.naturalearthdata.com/"}
style: {title: Dark, stroke: "#7d6b80", strokeWidth: 0.7}
styles:
  light: {title: "Light, for imagery", stroke: "#ffffff", strokeWidth: 0.7, opacity: 0.8}
