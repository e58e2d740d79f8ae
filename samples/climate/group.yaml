title: Climate
