style: {ramp: grey, range: [1, 6]}
