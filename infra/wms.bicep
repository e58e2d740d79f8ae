// The two apps. azd deploys this file once it has built the image, so no placeholder image is ever needed.
// Every parameter is text, as it comes from azd's environment.
import { containers, namesFor, queues } from 'modules/names.bicep'

param location string
param token string
param image string
param registryHost string
param mapsClientId string
param ingestClientId string
param storageUrl string
param queueUrl string
param siteUrl string
param telemetryConnection string

param mapsMinReplicas string
param mapsMaxReplicas string
param ingestMinReplicas string
param ingestMaxReplicas string

@description('Azure makes scale rules from the triggers, but sometimes fails to. "explicit" states them here instead.')
@allowed(['generated', 'explicit'])
param ingestScaling string

@description('More settings for both apps, as NAME=value;NAME=value.')
param settings string

var names = namesFor(token)
var mapFunctions = ['GetCapabilities', 'GetFeatureInfo', 'GetLegendGraphic', 'GetMap', 'Wms', 'WmtsAndViewer']
var ingestFunctions = ['GiveUp', 'Ingest', 'Reconcile']
var port = 80

func identityId(name string) string => resourceId('Microsoft.ManagedIdentity/userAssignedIdentities', name)

func connection(prefix string, account string, clientId string) object => {
  '${prefix}__accountName': account
  '${prefix}__credential': 'managedidentity'
  '${prefix}__clientId': clientId
}

// The list hides the other app's triggers, so that they get no scale rule. Disabling is what Microsoft documents.
func runOnly(functions string[], others string[]) object =>
  union(
    toObject(range(0, length(functions)), i => 'AzureFunctionsJobHost__functions__${i}', i => functions[i]),
    toObject(others, name => 'AzureWebJobs_${name}_Disabled', name => 'true')
  )

func parseSettings(text string) object =>
  toObject(
    filter(split(text, ';'), pair => contains(pair, '=')),
    pair => trim(split(pair, '=')[0]),
    pair => join(skip(split(pair, '='), 1), '=')
  )

var explicitRules = concat(
  map([queues.events, queues.poison], queue => {
    name: queue
    azureQueue: { accountName: names.dataAccount, queueName: queue, queueLength: 1, identity: identityId(names.ingest.name) }
  }),
  [
    {
      name: 'reconcile'
      custom: { type: 'cron', metadata: { timezone: 'Etc/UTC', start: '55 2 * * *', end: '5 3 * * *', desiredReplicas: '1' } }
    }
  ]
)

var maps = {
  name: names.maps.name
  hostAccount: names.maps.hostAccount
  clientId: mapsClientId
  kind: 'functionapp'
  tags: { 'azd-service-name': 'wms' }
  isPublic: true
  resources: { cpu: 1, memory: '2Gi' }
  graceSeconds: 40
  scale: { minReplicas: int(mapsMinReplicas), maxReplicas: int(mapsMaxReplicas) }
  settings: { ...runOnly(mapFunctions, ingestFunctions), WMS_PUBLIC_URL: siteUrl }
}

var ingest = {
  name: names.ingest.name
  hostAccount: names.ingest.hostAccount
  clientId: ingestClientId
  kind: ingestScaling == 'generated' ? 'functionapp' : null
  tags: {}
  isPublic: false
  resources: { cpu: 2, memory: '4Gi' }
  graceSeconds: 600
  scale: {
    minReplicas: int(ingestMinReplicas)
    maxReplicas: int(ingestMaxReplicas)
    rules: ingestScaling == 'generated' ? null : explicitRules
  }
  settings: {
    ...runOnly(ingestFunctions, mapFunctions)
    ...connection('UploadEvents', names.dataAccount, ingestClientId)
    UploadEvents__queueServiceUri: queueUrl
    // The disk seems larger than the 8 GiB past which a replica is evicted.
    WMS_SCRATCH_MB: '7500'
  }
}

resource containerApps 'Microsoft.App/containerApps@2025-07-01' = [
  for app in [maps, ingest]: {
    name: app.name
    location: location
    kind: app.kind
    tags: app.tags
    identity: { type: 'UserAssigned', userAssignedIdentities: { '${identityId(app.name)}': {} } }
    properties: {
      environmentId: resourceId('Microsoft.App/managedEnvironments', names.environment)
      workloadProfileName: 'Consumption'
      configuration: {
        activeRevisionsMode: 'Single'
        // Functions on Container Apps scale on events only if they have ingress.
        ingress: { external: app.isPublic, targetPort: port, allowInsecure: false }
        registries: [{ server: registryHost, identity: identityId(app.name) }]
      }
      template: {
        terminationGracePeriodSeconds: app.graceSeconds
        scale: app.scale
        containers: [
          {
            name: 'wms'
            image: image
            resources: app.resources
            // Every second, as a cold start waits for it. Not /healthz: a storage fault must not take every replica away.
            probes: [{ type: 'Readiness', tcpSocket: { port: port }, periodSeconds: 1, failureThreshold: 10 }]
            env: map(
              items(union(
                connection('AzureWebJobsStorage', app.hostAccount, app.clientId),
                {
                  FUNCTIONS_WORKER_RUNTIME: 'dotnet-isolated'
                  AzureFunctionsWebHost__hostid: app.name
                  AZURE_CLIENT_ID: app.clientId
                  OTEL_SERVICE_NAME: app.name
                  WMS_STORAGE: storageUrl
                },
                empty(telemetryConnection) ? {} : { WMS_TELEMETRY_CONNECTION: telemetryConnection },
                app.settings,
                parseSettings(settings)
              )),
              setting => { name: setting.key, value: setting.value }
            )
          }
        ]
      }
    }
  }
]

// Here and not in main.bicep, as it can be made only once the topic's role has taken effect, which takes minutes.
resource uploadEvents 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  name: '${names.topic}/${queues.events}'
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated', 'Microsoft.Storage.BlobDeleted']
      subjectBeginsWith: '/blobServices/default/containers/${containers.uploads}/blobs/'
    }
    deliveryWithResourceIdentity: {
      identity: { type: 'SystemAssigned' }
      destination: {
        endpointType: 'StorageQueue'
        properties: {
          resourceId: resourceId('Microsoft.Storage/storageAccounts', names.dataAccount)
          queueName: queues.events
          queueMessageTimeToLiveInSeconds: -1
        }
      }
    }
  }
}
