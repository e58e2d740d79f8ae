// Where the apps are built, run and watched.
import { namesFor } from 'names.bicep'

param location string
param token string
param telemetry bool

var names = namesFor(token)

resource logs 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: names.monitor
  location: location
  properties: {
    sku: { name: 'PerGB2018' }
    retentionInDays: 30
    workspaceCapping: { dailyQuotaGb: 1 }
    features: { disableLocalAuth: true }
  }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = if (telemetry) {
  name: names.monitor
  location: location
  kind: 'web'
  properties: { Application_Type: 'web', WorkspaceResourceId: logs.id, DisableLocalAuth: true }
}

resource registry 'Microsoft.ContainerRegistry/registries@2025-04-01' = {
  name: names.registry
  location: location
  sku: { name: 'Basic' }
  properties: { adminUserEnabled: false }
}

resource apps 'Microsoft.App/managedEnvironments@2025-07-01' = {
  name: names.environment
  location: location
  properties: {
    workloadProfiles: [{ name: 'Consumption', workloadProfileType: 'Consumption' }]
    // Through a diagnostic setting, as the direct way needs the workspace's shared key.
    appLogsConfiguration: { destination: 'azure-monitor' }
  }
}

resource appLogs 'Microsoft.Insights/diagnosticSettings@2021-05-01-preview' = {
  scope: apps
  name: 'logs'
  properties: {
    workspaceId: logs.id
    logs: [for category in ['ContainerAppConsoleLogs', 'ContainerAppSystemLogs']: { category: category, enabled: true }]
  }
}

output registryHost string = registry.properties.loginServer
output appDomain string = apps.properties.defaultDomain
// An address, not a secret: without a role on the resource it sends nothing.
output telemetryConnection string = telemetry ? insights!.properties.ConnectionString : ''
