<!-- An arm with the Franka Panda's published geometry: its modified Denavit-Hartenberg parameters, joint ranges and
     torque limits. The shapes, masses and friction are rough guesses. Only the fingers, block and table collide. -->
<mujoco model="panda">
  <compiler angle="radian" />
  <option timestep="0.001" cone="elliptic" impratio="10" />
  <default>
    <joint limited="true" armature="0.1" damping="0.5" />
    <geom type="capsule" size="0.055" contype="0" conaffinity="0" />
    <motor ctrllimited="true" />
    <default class="solid">
      <geom type="box" contype="1" conaffinity="1" condim="4" friction="1 0.02 0.001" solref="0.005 1" />
      <joint type="slide" range="0 0.04" armature="0.1" damping="100" />
    </default>
  </default>

  <worldbody>
    <light pos="0 0 2" />
    <geom name="table" class="solid" type="plane" size="1 1 0.1" />

    <!-- A link with the parameters a, d and α is at (a, -d sin α, d cos α), turned by α about x. -->
    <body name="link1" pos="0 0 0.333">
      <joint range="-2.8973 2.8973" name="joint1" />
      <geom fromto="0 0 -0.27 0 0 0" mass="4" />
      <body name="link2" euler="-1.57079633 0 0">
        <joint range="-1.7628 1.7628" name="joint2" />
        <geom fromto="0 0 0 0 -0.19 0" mass="2" />
        <body name="link3" pos="0 -0.316 0" euler="1.57079633 0 0">
          <joint range="-2.8973 2.8973" name="joint3" />
          <geom fromto="0 0 -0.12 0.0825 0 0" mass="3" />
          <body name="link4" pos="0.0825 0 0" euler="1.57079633 0 0">
            <joint range="-3.0718 -0.0698" name="joint4" />
            <geom fromto="0 0 0 -0.0825 0.12 0" mass="3" />
            <body name="link5" pos="-0.0825 0.384 0" euler="-1.57079633 0 0">
              <joint range="-2.8973 2.8973" name="joint5" />
              <geom fromto="0 0 -0.26 0 0 0" mass="2" />
              <body name="link6" euler="1.57079633 0 0">
                <joint range="-0.0175 3.7525" name="joint6" />
                <geom fromto="0 0 0 0.088 0 0" mass="1.5" />
                <body name="link7" pos="0.088 0 0" euler="1.57079633 0 0">
                  <joint range="-2.8973 2.8973" name="joint7" />
                  <geom fromto="0 0 0 0 0 0.07" size="0.04" mass="0.7" />
                  <body name="hand" pos="0 0 0.107" euler="0 0 -0.78539816">
                    <geom type="box" pos="0 0 0.03" size="0.03 0.1 0.03" mass="0.7" />
                    <site name="tip" pos="0 0 0.1034" />
                    <body name="left" pos="0 0.005 0.088" childclass="solid">
                      <joint name="left" axis="0 1 0" />
                      <geom size="0.01 0.005 0.025" mass="0.02" />
                    </body>
                    <body name="right" pos="0 -0.005 0.088" childclass="solid">
                      <joint name="right" axis="0 -1 0" />
                      <geom size="0.01 0.005 0.025" mass="0.02" />
                    </body>
                  </body>
                </body>
              </body>
            </body>
          </body>
        </body>
      </body>
    </body>

    <!-- The block is where record.py's hand closes, and belongs where it opens. -->
    <body name="block" pos="0.5 -0.25 0.02" euler="0 0 -0.4">
      <freejoint />
      <geom class="solid" size="0.02 0.02 0.02" mass="0.05" rgba="0.8 0.3 0 1" />
    </body>
    <site name="target" pos="0.42 0.3 0.02" />
  </worldbody>

  <actuator>
    <motor joint="joint1" ctrlrange="-87 87" />
    <motor joint="joint2" ctrlrange="-87 87" />
    <motor joint="joint3" ctrlrange="-87 87" />
    <motor joint="joint4" ctrlrange="-87 87" />
    <motor joint="joint5" ctrlrange="-12 12" />
    <motor joint="joint6" ctrlrange="-12 12" />
    <motor joint="joint7" ctrlrange="-12 12" />
    <position joint="left" kp="4000" ctrlrange="0 0.04" forcelimited="true" forcerange="-20 20" />
    <position joint="right" kp="4000" ctrlrange="0 0.04" forcelimited="true" forcerange="-20 20" />
  </actuator>
</mujoco>
