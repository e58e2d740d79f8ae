param name string
param originHost string

resource profile 'Microsoft.Cdn/profiles@2025-04-15' = {
  name: name
  location: 'global'
  sku: { name: 'Standard_AzureFrontDoor' }
  properties: { originResponseTimeoutSeconds: 90 }

  // No health probe: it would keep the app from ever scaling to zero.
  resource origins 'originGroups' = {
    name: 'maps'
    properties: { loadBalancingSettings: { sampleSize: 4, successfulSamplesRequired: 3 } }

    resource origin 'origins' = {
      name: 'maps'
      properties: { hostName: originHost, originHostHeader: originHost, enforceCertificateNameCheck: true, priority: 1, weight: 1000 }
    }
  }

  resource endpoint 'afdEndpoints' = {
    name: name
    location: 'global'
    properties: { enabledState: 'Enabled' }

    resource route 'routes' = {
      name: 'maps'
      properties: {
        originGroup: { id: origins.id }
        patternsToMatch: ['/*']
        supportedProtocols: ['Http', 'Https']
        httpsRedirect: 'Enabled'
        forwardingProtocol: 'HttpsOnly'
        linkToDefaultDomain: 'Enabled'
        // The query is the map.
        cacheConfiguration: { queryStringCachingBehavior: 'UseQueryString' }
      }
      dependsOn: [origins::origin]
    }
  }
}

output host string = profile::endpoint.properties.hostName
