title: World map
abstract: Natural Earth vectors, for maps of countries and continents.
