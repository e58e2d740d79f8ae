// One principal's roles on single containers and queues, never on the whole account.
import { roleId } from 'roles.bicep'

param accountName string
param principalId string
param isManagedIdentity bool = true
param containerRoles { *: string } = {}
param queueRoles { *: string } = {}

// Naming the type lets a role be given to an identity so new that the directory has not yet heard of it.
var principalType = isManagedIdentity ? 'ServicePrincipal' : null

resource containers 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' existing = [
  for grant in items(containerRoles): { name: '${accountName}/default/${grant.key}' }
]

resource queues 'Microsoft.Storage/storageAccounts/queueServices/queues@2025-01-01' existing = [
  for grant in items(queueRoles): { name: '${accountName}/default/${grant.key}' }
]

resource onContainers 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for (grant, i) in items(containerRoles): {
    scope: containers[i]
    name: guid(containers[i].id, principalId, grant.value)
    properties: { principalId: principalId, principalType: principalType, roleDefinitionId: roleId(grant.value) }
  }
]

resource onQueues 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for (grant, i) in items(queueRoles): {
    scope: queues[i]
    name: guid(queues[i].id, principalId, grant.value)
    properties: { principalId: principalId, principalType: principalType, roleDefinitionId: roleId(grant.value) }
  }
]
