title: Parks
style: {field: kind, categories: {park: green}}
