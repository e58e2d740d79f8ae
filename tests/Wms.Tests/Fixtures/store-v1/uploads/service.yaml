title: Pinned
