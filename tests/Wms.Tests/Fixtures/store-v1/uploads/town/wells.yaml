style: {symbol: well.svg}
