apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ballast
  labels:
    app.kubernetes.io/name: ballast
spec:
  serviceName: ballast
  replicas: 2
  # The pods join one group, so none need wait for another to be ready.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: ballast
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ballast
    spec:
      automountServiceAccountToken: false
      # Service links would add BALLAST_* variables, which is where settings are read from.
      enableServiceLinks: false
      # A clean stop checkpoints the models first, and gives up after 45 seconds.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: ballast
      containers:
        - name: ballast
          image: ballast
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: BALLAST_CONFIG
              value: /etc/ballast/ballast.yaml
            # Static membership: a pod that restarts gets its tasks back without a rebalance.
            - name: BALLAST_KAFKA_GROUP_INSTANCE_ID
              value: $(POD_NAME)
            - name: BALLAST_HTTP_ADVERTISED_HOST
              value: $(POD_NAME).ballast.$(POD_NAMESPACE).svc
          # Secrets such as BALLAST_HTTP_TOKEN and BALLAST_KAFKA_SASL_JAAS_CONFIG, if there are any.
          envFrom:
            - secretRef:
                name: ballast
                optional: true
          # The image gives the heap half of the limit; docs/operations.md says what fills the rest.
          resources:
            requests:
              cpu: "1"
              memory: 2Gi
            limits:
              memory: 2Gi
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            failureThreshold: 60
          # It stays live while it restores or has no broker, since a restart would cure neither.
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/ballast
            - name: settings
              mountPath: /etc/ballast
              readOnly: true
            # Kafka's compression libraries unpack their native code here.
            - name: scratch
              mountPath: /tmp
      volumes:
        - name: settings
          configMap:
            name: ballast
        - name: scratch
          emptyDir:
            sizeLimit: 256Mi
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
