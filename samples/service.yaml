title: Sample maps
abstract: Public-domain imagery, relief, climate and world layers. Files that you upload appear beside them.
keywords: [samples]
fees: none
accessConstraints: none
