title: Surface wind, 1988
abstract: The speed of each month's mean surface wind, on a 2.5° grid, from the US Navy's analyses.
keywords: [weather, atmosphere]
attribution: {title: US Navy FNOC}
# QGIS asks for times between the steps.
dimensions: {time: {nearest: true}}
style: {ramp: ["#ffffff00", "#7fc4d8b0", "#3b6fb8e0", "#5b2a91", "#c8247a"], range: [0, 14]}
