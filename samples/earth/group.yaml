title: Earth
