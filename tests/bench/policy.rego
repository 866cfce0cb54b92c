# The references of the generated repositories, for `conftest test --combine`. Lookups go through indexes.
package main

import rego.v1

named[kind][name] contains document if {
	document := input[_].contents
	kind := document.kind
	name := document.metadata.name
}

pods_labelled[key][value] contains pod if {
	pod := named.Deployment[_][_].spec.template
	value := pod.metadata.labels[key]
}

selected(service) := {pod |
	some key
	pod := pods_labelled[key][service.spec.selector[key]][_]
	every name, value in service.spec.selector { pod.metadata.labels[name] == value }
}

opens(container, port) if container.ports[_].containerPort == port

opens(container, port) if container.ports[_].name == port

reaches(service, port) if opens(selected(service)[_].spec.containers[_], port)

serves(backend) if named.Service[backend.name][_].spec.ports[_].port == backend.port.number

holds_key(reference) if named.ConfigMap[reference.name][_].data[reference.key]

deny contains sprintf("Service %s reaches no port %v", [name, port]) if {
	service := named.Service[name][_]
	port := service.spec.ports[_].targetPort
	not reaches(service, port)
}

deny contains sprintf("Deployment %s probes the closed port %v", [name, port]) if {
	container := named.Deployment[name][_].spec.template.spec.containers[_]
	some probe in ["readinessProbe", "livenessProbe"]
	port := container[probe].httpGet.port
	not opens(container, port)
}

deny contains sprintf("Deployment %s mounts a missing ConfigMap", [name]) if {
	wanted := named.Deployment[name][_].spec.template.spec.volumes[_].configMap.name
	not named.ConfigMap[wanted]
}

deny contains sprintf("Deployment %s reads a missing key", [name]) if {
	reference := named.Deployment[name][_].spec.template.spec.containers[_].env[_].valueFrom.configMapKeyRef
	not holds_key(reference)
}

deny contains sprintf("Ingress %s has a missing backend", [name]) if {
	backend := named.Ingress[name][_].spec.rules[_].http.paths[_].backend.service
	not serves(backend)
}
