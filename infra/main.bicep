// Everything that needs no image. `azd deploy` then adds the apps, from wms.bicep.
targetScope = 'subscription'

import { namesFor } from 'modules/names.bicep'

@minLength(1)
@maxLength(64)
param environmentName string

param location string

@description('Who is deploying. They may upload, and publish with the wms command.')
param principalId string

@description('Cache maps in Azure Front Door, which has a monthly fee.')
@allowed(['true', 'false'])
param frontDoor string

@description('Send traces, metrics and logs to Application Insights.')
@allowed(['true', 'false'])
param telemetry string

var token = uniqueString(subscription().subscriptionId, environmentName, location)
var names = namesFor(token)

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: { 'azd-env-name': environmentName }
}

module platform 'modules/platform.bicep' = {
  scope: group
  params: { location: location, token: token, telemetry: bool(telemetry) }
}

module maps 'modules/app-identity.bicep' = {
  scope: group
  params: { location: location, token: token, app: 'maps', telemetry: bool(telemetry) }
  dependsOn: [platform]
}

module ingest 'modules/app-identity.bicep' = {
  scope: group
  params: { location: location, token: token, app: 'ingest', telemetry: bool(telemetry) }
  dependsOn: [platform]
}

module data 'modules/data.bicep' = {
  scope: group
  params: {
    location: location
    token: token
    mapsPrincipalId: maps.outputs.principalId
    ingestPrincipalId: ingest.outputs.principalId
    deployerPrincipalId: principalId
  }
}

var mapsHost = '${names.maps.name}.${platform.outputs.appDomain}'

module cdn 'modules/front-door.bicep' = if (bool(frontDoor)) {
  scope: group
  params: { name: names.maps.name, originHost: mapsHost }
}

output AZURE_RESOURCE_GROUP string = group.name
output AZURE_CONTAINER_REGISTRY_ENDPOINT string = platform.outputs.registryHost
output WMS_NAME_TOKEN string = token
output WMS_MAPS_CLIENT_ID string = maps.outputs.clientId
output WMS_INGEST_CLIENT_ID string = ingest.outputs.clientId
output WMS_INGEST_APP string = names.ingest.name
output WMS_TELEMETRY_CONNECTION string = platform.outputs.telemetryConnection
output WMS_STORAGE_URL string = 'https://${names.dataAccount}.blob.${environment().suffixes.storage}'
output WMS_QUEUE_URL string = 'https://${names.dataAccount}.queue.${environment().suffixes.storage}'
output WMS_ORIGIN_URL string = 'https://${mapsHost}'
output WMS_SITE_URL string = 'https://${bool(frontDoor) ? cdn!.outputs.host : mapsHost}'
