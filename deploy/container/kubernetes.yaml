# A coordinator and ten workers. Push the image of the Containerfile where the cluster can pull it,
# write its name and the job below, and then:
#
#     kubectl apply --filename kubernetes.yaml
#     kubectl logs --follow job/gapcount-coordinator
#
# For the live page, the first of these prints its link, with the token, and the second brings it here:
#
#     kubectl exec job/gapcount-coordinator -- coordinator status
#     kubectl port-forward job/gapcount-coordinator 50052
#
# The volume holds the database and the access file, and must be one that many nodes can mount.
# Both Jobs run as one user, since only the access file's owner may read it. Any pod that mounts the
# volume as that user or group has the token. It needs Kubernetes 1.26.

apiVersion: v1
kind: ConfigMap
metadata:
  name: gapcount
data:
  GENUS: "90"
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: gapcount
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 10Gi
---
apiVersion: v1
kind: Service
metadata:
  name: gapcount-coordinator
spec:
  selector:
    app.kubernetes.io/name: gapcount-coordinator
  ports:
    - name: grpc
      port: 50051
---
apiVersion: batch/v1
kind: Job
metadata:
  name: gapcount-coordinator
spec:
  backoffLimit: 20
  podFailurePolicy:
    rules:
      # A pod that was asked to stop has lost nothing, and is replaced any number of times.
      - action: Ignore
        onExitCodes: { operator: In, values: [75] }
      # Bad usage, which a new pod cannot cure.
      - action: FailJob
        onExitCodes: { operator: In, values: [2] }
  template:
    metadata:
      labels:
        app.kubernetes.io/name: gapcount-coordinator
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: coordinator
          image: gapcount:0.2.0
          command: [coordinator, start, --genus, $(GENUS), --log-format, json]
          envFrom:
            - configMapRef:
                name: gapcount
          resources:
            requests: { cpu: "1", memory: 1Gi }
          volumeMounts:
            - name: state
              mountPath: /var/lib/gapcount
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: gapcount
---
apiVersion: batch/v1
kind: Job
metadata:
  name: gapcount-workers
spec:
  # With no `completions`, the Job is complete once one worker has seen the end and all have exited.
  parallelism: 10
  backoffLimit: 1000
  podFailurePolicy:
    rules:
      # A pod that was asked to stop has lost nothing, and is replaced any number of times.
      - action: Ignore
        onExitCodes: { operator: In, values: [143] }
      # Bad usage, which a new pod cannot cure.
      - action: FailJob
        onExitCodes: { operator: In, values: [2] }
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
      containers:
        - name: worker
          image: gapcount:0.2.0
          # Double checks compare machines, so a worker reports its node's name and not its pod's.
          command: [until-done, worker, --connect, "gapcount-coordinator:50051", --job, --genus $(GENUS), --host-name, $(NODE)]
          envFrom:
            - configMapRef:
                name: gapcount
          env:
            - name: NODE
              valueFrom:
                fieldRef:
                  fieldPath: spec.nodeName
          resources:
            # The limit sets the number of threads.
            limits: { cpu: "8", memory: 1Gi }
          volumeMounts:
            - name: state
              mountPath: /var/lib/gapcount
              readOnly: true
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: gapcount
